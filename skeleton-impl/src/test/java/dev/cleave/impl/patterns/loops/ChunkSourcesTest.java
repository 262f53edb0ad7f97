package dev.cleave.impl.patterns.loops;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.cleave.Schedule;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ChunkSourcesTest {
  /** Returns what the lanes get when they ask in the order of {@code turns}, a digit each. */
  private static String deal(Schedule schedule, long span, int lanes, String turns) {
    ChunkSource source = ((LoopSchedule) schedule).factory.create(0, span, lanes);
    List<Chunk> chunks = IntStream.range(0, lanes).mapToObj(Chunk::new).toList();
    StringJoiner dealt = new StringJoiner(" ");
    turns
        .chars()
        .mapToObj(turn -> chunks.get(turn - '0'))
        .forEach(
            chunk -> {
              chunk.stride = 4;
              dealt.add(source.next(chunk) ? chunk.from + "-" + chunk.to : ".");
            });
    return dealt.toString();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          static    | 11 | 3 | 210012     | 8-11 4-8 0-4 . . .
          static,2  | 11 | 2 | 11110000   | 2-4 6-8 10-11 . 0-2 4-6 8-10 .
          dynamic,4 | 11 | 2 | 11010      | 0-4 4-8 8-11 . .
          guided,2  | 25 | 3 | 01201201   | 0-9 9-15 15-19 19-21 21-23 23-25 . .
          guided,4  | 9  | 2 | 000        | 0-5 5-9 .
          affinity  | 20 | 2 | 0100000110 | 0-5 10-15 5-8 8-9 9-10 15-18 18-19 19-20 . .
          affinity  | 9  | 3 | 10000001   | 3-4 0-1 1-2 2-3 6-7 4-5 7-8 5-6
          auto      | 20 | 2 | 0110000011 | 0-4 12-16 16-18 4-8 8-10 10-11 11-12 19-20 18-19 .
          """)
  void dealsItsSequence(String schedule, long span, int lanes, String turns, String chunks) {
    assertThat(deal(Schedule.parse(schedule), span, lanes, turns)).isEqualTo(chunks);
  }

  @Test
  void longestFirstGoesByCostAndThenByIndex() {
    double[] costs = {1, 50, -0.0, 7.5, 50};

    assertThat(deal(Schedule.longestFirst(i -> costs[i]), 5, 2, "010101"))
        .isEqualTo("1-2 4-5 3-4 0-1 2-3 .");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> deal(Schedule.longestFirst(i -> Double.NaN), 1, 1, "0"))
        .withMessageContaining("cost of index 0");
  }

  @Test
  void semiStaticMovesItsBordersToEvenOutTheTimes() {
    AtomicLong clock = new AtomicLong();
    SemiStatic schedule = new SemiStatic(clock::get);

    assertThat(blockEnds(schedule, clock, 3200)).containsExactly(1600L, 3200L);
    // Index i takes i nanoseconds, so half the time lies below 3200 over the root of 2.
    assertThat(blockEnds(schedule, clock, 3200).get(0)).isBetween(2255L, 2270L);
    assertThat(blockEnds(schedule, clock, 100)).containsExactly(50L, 100L);
  }

  private static List<Long> blockEnds(SemiStatic schedule, AtomicLong clock, long span) {
    ChunkSource source = schedule.create(0, span, 2);
    List<Long> ends = new ArrayList<>();
    long end = 0;
    for (Chunk chunk : List.of(new Chunk(0), new Chunk(1))) {
      while (source.next(chunk)) {
        assertThat(chunk.from).isEqualTo(end);
        end = chunk.to;
        clock.addAndGet((chunk.from + chunk.to - 1) * (chunk.to - chunk.from) / 2);
      }
      ends.add(end);
    }
    source.finished();
    return ends;
  }
}
