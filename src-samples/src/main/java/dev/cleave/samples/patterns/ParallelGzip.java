package dev.cleave.samples.patterns;

import dev.cleave.Parallel;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.Iterator;
import java.util.function.Consumer;
import java.util.zip.GZIPOutputStream;

/** A task farm: compresses blocks in parallel. Gzip members, joined in order, are one gzip file. */
public final class ParallelGzip {
  private ParallelGzip() {}

  /** Gives {@code out} each block's compressed form, in order. */
  public static void compress(Parallel parallel, Iterator<byte[]> blocks, Consumer<byte[]> out) {
    parallel.farm(blocks, ParallelGzip::gzip, out);
  }

  private static byte[] gzip(byte[] block) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(bytes)) {
      out.write(block);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }
}
