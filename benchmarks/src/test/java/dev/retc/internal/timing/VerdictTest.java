package dev.retc.internal.timing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class VerdictTest {
  private static final List<HorizonTiming> TIMINGS =
      List.of(timing(8, 100), timing(12, 600), timing(16, 400));

  private static HorizonTiming timing(int horizon, double worst) {
    HorizonTiming.Spread cold = new HorizonTiming.Spread(10, worst);
    return new HorizonTiming(
        horizon,
        1,
        1,
        cold,
        new HorizonTiming.Spread(5, 20),
        new HorizonTiming.Spread(0, 0),
        null,
        1,
        0.125,
        0,
        null);
  }

  @Test
  void stopsAtTheFirstHorizonThatDoesNotFit() {
    Verdict verdict = Verdict.of(TIMINGS, 0.001, 2);
    assertThat(verdict.longest()).contains(TIMINGS.get(0));
    assertThat(verdict.next()).contains(TIMINGS.get(1));
    assertThat(verdict.workLimit(TIMINGS.get(1))).isEqualTo((500 - 2 * 5) * 8);
  }

  @Test
  void allOrNoneMayFit() {
    assertThat(Verdict.of(TIMINGS, 0.001, 1).next()).isEmpty();
    assertThat(Verdict.of(TIMINGS, 0.001, 20).longest()).isEmpty();
  }
}
