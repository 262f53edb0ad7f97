package dev.cleave.samples.patterns;

import dev.cleave.Parallel;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Locale;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** A pipeline: splits lines in parallel, and counts their words in a map that needs no lock. */
public final class WordCount {
  private static final Pattern WORD = Pattern.compile("\\p{L}+");

  private WordCount() {}

  /** Returns how often each word occurs, holding only a few lines at a time. */
  public static Map<String, Integer> of(Parallel parallel, Iterator<String> lines) {
    Map<String, Integer> counts = new HashMap<>();
    parallel
        .pipeline(lines, 64)
        .parallel(
            line ->
                WORD.matcher(line.toLowerCase(Locale.ROOT))
                    .results()
                    .map(MatchResult::group)
                    .toList())
        .serialAnyOrder(
            words -> {
              words.forEach(word -> counts.merge(word, 1, Integer::sum));
              return words;
            })
        .run();
    return counts;
  }
}
