package dev.cleave.spark;

import dev.cleave.SkeletonException;
import java.io.Serializable;
import java.util.Locale;
import org.apache.spark.SparkConf;

/**
 * The most bytes that Spark will carry in one piece.
 *
 * @param setting the Spark setting that it comes from
 */
record ByteLimit(long bytes, String setting) implements Serializable {
  private static final long MEBIBYTE = 1 << 20;

  /** Spark's own part of a message or a result: the task, its properties, its metrics. */
  private static final long RESERVE = 200 << 10;

  /** Returns the limit on a share, which travels in its task's message. */
  static ByteLimit ofShares(SparkConf conf) {
    String setting = "spark.rpc.message.maxSize";
    return withinKryos(conf, new ByteLimit(conf.getInt(setting, 128) * MEBIBYTE, setting));
  }

  /** Returns the limit on the replies of a round, all together. */
  static ByteLimit ofReplies(SparkConf conf) {
    String setting = "spark.driver.maxResultSize";
    long bytes = conf.getSizeAsBytes(setting, "1g");
    return withinKryos(conf, new ByteLimit(bytes > 0 ? bytes : Integer.MAX_VALUE, setting));
  }

  private static ByteLimit withinKryos(SparkConf conf, ByteLimit limit) {
    String setting = "spark.kryoserializer.buffer.max";
    long buffer = conf.getSizeAsMb(setting, "64m") * MEBIBYTE;
    return conf.get("spark.serializer", "").endsWith("KryoSerializer") && buffer < limit.bytes
        ? new ByteLimit(buffer, setting)
        : limit;
  }

  /** Returns whether {@code packed} fits, if it is one of {@code pieces} that count together. */
  boolean allows(byte[] packed, int pieces) {
    return packed.length <= bytes / pieces - Math.min(RESERVE, bytes / pieces / 8);
  }

  SkeletonException passedBy(String what, byte[] packed) {
    return new SkeletonException(
        String.format(
            Locale.ROOT,
            "%s cannot travel on Spark: it takes %,d bytes, too many for %s (%,d bytes)",
            what,
            packed.length,
            setting,
            bytes));
  }
}
