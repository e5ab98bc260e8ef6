package dev.retc.core.internal.tables;

import static org.assertj.core.api.Assertions.assertThat;

import dev.retc.core.TokenBucket;
import dev.retc.core.internal.model.Timetable;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ScheduleShapesTest {
  private static final TokenBucket PAPER = new TokenBucket(1, 6, 22);
  private static final Footprint.Sizes TWO_MASSES = new Footprint.Sizes(4, 1, 5, 36, false, 0);

  private static ListedSchedule[] listed(Timetable timetable, int phase)
      throws ScheduleShapes.TooLarge {
    long terminal = timetable.terminalLevel(phase);
    Subtree root = new ScheduleShapes(timetable, 1, 0).root(timetable.steps(phase), terminal);
    return ListedSchedule.all(root, timetable, phase);
  }

  private static List<Integer> at(long level, ListedSchedule[] all) {
    return Arrays.stream(all)
        .filter(s -> s.admittedFrom <= level && level < s.dominatedFrom)
        .map(s -> IntStream.range(0, s.sends.length).map(t -> s.sends[t] ? 1 << t : 0).sum())
        .toList();
  }

  @Test
  void fullBucketHasTheKnownNumbersOfMaximalSchedules() throws ScheduleShapes.TooLarge {
    assertThat(at(22, listed(new Timetable(PAPER, 1, 12, 0, 0, false), 0))).hasSize(480);
    assertThat(at(22, listed(new Timetable(PAPER, 1, 20, 0, 0, false), 0))).hasSize(17_061);
  }

  @Test
  void treeHoldsJustTheSchedulesThatAreMaximalAtSomeLevel() throws ScheduleShapes.TooLarge {
    Random random = new Random(3);
    for (int trial = 0; trial < 300; trial++) {
      int rate = 1 + random.nextInt(4);
      int cost = rate + random.nextInt(9);
      TokenBucket bucket = new TokenBucket(rate, cost, cost + random.nextInt(25));
      Timetable timetable = new Timetable(bucket, 2, 1 + random.nextInt(8), trial % 2, 0, false);
      int phase = random.nextInt(timetable.phases());
      ListedSchedule[] all = listed(timetable, phase);
      Set<Integer> used = new HashSet<>();
      for (long level = 0; level <= bucket.size(); level++) {
        List<Integer> maximal = maximal(timetable, phase, level);
        assertThat(at(level, all))
            .as("%s at %d", timetable, level)
            .containsExactlyInAnyOrderElementsOf(maximal);
        used.addAll(maximal);
      }
      assertThat(all).hasSameSizeAs(used);
    }
  }

  private static List<Integer> maximal(Timetable timetable, int phase, long level) {
    int steps = timetable.horizon();
    long[] ends = new long[1 << steps];
    for (int schedule = 0; schedule < ends.length; schedule++) {
      ends[schedule] = level;
      for (int t = 0; t < steps && ends[schedule] >= 0; t++) {
        ends[schedule] = timetable.bucket().next(ends[schedule], (schedule >> t & 1) == 1);
      }
    }
    long terminal = timetable.terminalLevel(phase);
    return IntStream.range(0, ends.length)
        .filter(s -> ends[s] >= terminal)
        .filter(
            s ->
                IntStream.range(0, steps)
                    .map(t -> s | 1 << t)
                    .noneMatch(
                        more ->
                            more != s
                                && ends[more]
                                    >= (timetable.bucketWeight() > 0 ? ends[s] : terminal)))
        .boxed()
        .toList();
  }

  @Test
  void factorsAreStoredOnlyWhereTheyFit() {
    assertThat(footprint(24, TWO_MASSES, 150 << 20).storage().factors()).isTrue();
    Footprint large = footprint(48, TWO_MASSES, 150 << 20);
    assertThat(large.storage().factors()).isFalse();
    assertThat(large.bytes()).isLessThan(30_000_000);
  }

  @Test
  void flatTablesStayWhenTheFactorsNoLongerFit() {
    Footprint whole = footprint(16, TWO_MASSES, 1 << 30);
    assertThat(whole.storage()).isEqualTo(new Phase.Storage(true, true, true));
    assertThat(footprint(16, TWO_MASSES, whole.bytes() - 1).storage())
        .isEqualTo(new Phase.Storage(true, false, false));
  }

  private static Footprint footprint(int horizon, Footprint.Sizes sizes, long budget) {
    return Footprint.of(new Timetable(PAPER, 1, horizon, 0, 0, false), sizes, budget).orElseThrow();
  }

  @Test
  void noiseTermsOfALongHorizonStaySmall() {
    Footprint.Sizes noisy = new Footprint.Sizes(4, 1, 5, 36, true, 0);
    Footprint.Sizes quiet = new Footprint.Sizes(4, 1, 5, 36, false, 0);
    assertThat(footprint(100, noisy, 600 << 20).bytes() - footprint(100, quiet, 600 << 20).bytes())
        .isBetween(1L << 20, 16L << 20);
  }

  @Test
  void sendingAtEveryStepLeavesOneSchedule() throws ScheduleShapes.TooLarge {
    assertThat(listed(new Timetable(new TokenBucket(3, 3, 900), 1, 200, 0, 0, false), 0))
        .hasSize(1);
  }
}
