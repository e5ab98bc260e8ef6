package dev.retc.internal.problem;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.retc.internal.Examples;
import dev.retc.internal.design.Design;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SpellingTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "controller.horizn=1 | did you mean controller.horizon?",
        "controler.horizn=1 | did you mean controller.horizon?",
        "bucket.szie=1 | did you mean bucket.size?",
        "constraints.umax=1 | did you mean constraints.u_max?",
        "plant.horizon=1 | did you mean controller.horizon?",
        "observer.proces_noise=1 | did you mean observer.process_noise?",
        "hardware.output=[{gian=1}] | did you mean gain?",
        "hardware.output=[{backlash=1}] | the keys here are channel, gain",
        "bucket.leak=1 | [bucket] has rate, cost, size",
        "plant.Z=1 | [plant] has time, period",
        "solver.tolerance=1 | the sections are plant, operating_point"
      })
  void suggestsOnlyWhatIsClose(String option, String advice) {
    assertThatThrownBy(() -> Examples.problem("heater", option)).hasMessageContaining(advice);
  }

  @Test
  void typedChangeIsCheckedAndSavedLikeAnOption() {
    Problem heater = Examples.problem("heater");
    Problem typed =
        heater.with(
            Keys.HORIZON.is(8),
            Keys.EXPECTED_NOISE.is(Optional.empty()),
            Keys.U_MAX.is(new double[] {90}));
    assertThat(typed.settings().toToml())
        .isEqualTo(
            heater
                .overridden(
                    "controller.horizon=8",
                    "controller.expected_noise=auto",
                    "constraints.u_max=90")
                .settings()
                .toToml());
    assertThatThrownBy(() -> heater.with(Keys.HORIZON.is(3)))
        .hasMessageContaining("variant 1 needs");
  }

  @Test
  void horizonBeyondTheLimitIsNotBlamedOnTheHeap() {
    assertThatThrownBy(() -> Design.of(Examples.problem("heater", "controller.horizon=251")))
        .hasMessageContaining("limit of 250")
        .hasMessageNotContaining("heap");
  }
}
