package dev.retc.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.NullSource;

class ControllerTest {
  private final Controller controller = Integrator.builder().build().newController();

  private static double[] of(double... values) {
    return values;
  }

  @Test
  void isTheLinearQuadraticRegulatorWhereNothingBinds() {
    Decision decision = controller.step(of(0.5));
    assertThat(decision.status()).isEqualTo(Status.OPTIMAL);
    assertThat(decision.transmit()).isTrue();
    assertThat(decision.input(0)).isCloseTo(0.5 * Integrator.GAIN, within(1e-15));
    assertThat(decision.cost()).isCloseTo(0.25 * Integrator.COST, within(1e-15));
    assertThat(decision.gap()).isZero();
  }

  @Test
  void saturatesAtTheBoundAndDoesNotSendWhatIsHeld() {
    assertThat(controller.step(of(4)).input(0)).isBetween(-1.0, -1 + 1e-14);
    Decision second = controller.step(of(3));
    assertThat(second.status()).isEqualTo(Status.OPTIMAL);
    assertThat(second.transmit()).isFalse();
  }

  @Test
  void infeasibleStepGoesToTheSafeInputAndSpoilsNothing() {
    controller.setRecovery(Recovery.NEVER);
    controller.step(of(1));
    Decision lost = controller.step(of(100));
    assertThat(lost.status()).isEqualTo(Status.INFEASIBLE);
    assertThat(lost.transmit()).isTrue();
    assertThat(lost.input(0)).isZero();
    assertThat(lost.cost()).isInfinite();
    assertThat(controller.step(of(100)).transmit()).isFalse();
    assertThat(controller.step(of(1)).cost()).isCloseTo(Integrator.COST, within(1e-14));
  }

  static Stream<double[]> badStates() {
    return Stream.of(of(Double.NaN), of(Double.NEGATIVE_INFINITY), of(1e101), of(), of(1, 2));
  }

  @ParameterizedTest
  @NullSource
  @MethodSource("badStates")
  void badStateIsAStatusAndSpoilsNothing(double[] state) {
    controller.step(of(1));
    Decision decision = controller.step(state);
    assertThat(decision.status()).isEqualTo(Status.INVALID);
    assertThat(decision.input(0)).isZero();
    assertThat(controller.solve(0, 1, of(1), state).status()).isEqualTo(Status.INVALID);
    assertThat(controller.setHeldInput(state)).isFalse();
    assertThat(controller.step(of(1)).cost()).isCloseTo(Integrator.COST, within(1e-14));
  }

  @Test
  void tokensCanBeTakenAwayButNotOverfilled() {
    assertThat(controller.setTokens(2)).isFalse();
    assertThat(controller.setTokens(-1)).isFalse();
    assertThat(controller.tokens()).isEqualTo(1);
    assertThat(controller.setTokens(0)).isTrue();
    assertThat(controller.tokens()).isZero();
  }

  @Test
  void safeInputWaitsForTheBucket() {
    Controller slow = Integrator.builder().bucket(new TokenBucket(1, 3, 3)).build().newController();
    slow.reset(0, 0, of(0.5));
    assertThat(slow.step(null).input(0)).isEqualTo(0.5);
    assertThat(slow.step(null).transmit()).isFalse();
    assertThat(slow.step(null).transmit()).isTrue();
    assertThat(slow.tokens()).isZero();
  }

  @Test
  void heldInputOutsideItsBoundsIsReplacedAtOnce() {
    assertThat(controller.solve(0, 1, of(0), of(5)).transmit()).isTrue();
  }

  @Test
  void solveLeavesTheLoopAsItWas() {
    controller.step(of(4));
    assertThat(controller.solve(-1, 1, of(1), of(0)).status()).isEqualTo(Status.INVALID);
    assertThat(controller.solve(0, 2, of(1), of(0)).status()).isEqualTo(Status.INVALID);
    assertThat(controller.solve(7, 0, of(-1), of(0)).plannedSteps()).isEqualTo(3);
    assertThat(controller.stepNumber()).isEqualTo(1);
    assertThat(controller.step(of(3)).transmit()).isFalse();
  }

  @Test
  void noiseTermDoesNotLimitTheHorizon() {
    ControllerBuilder wide = Integrator.builder().bucket(new TokenBucket(1, 6, 22)).horizon(100);
    assertThat(wide.expectedNoise(new double[][] {{1}}).build().tableBytes()).isLessThan(100 << 20);
  }

  @Test
  void misuseWhileBuildingThrows() {
    assertThatIllegalArgumentException().isThrownBy(() -> new TokenBucket(2, 1, 5));
    assertThatIllegalArgumentException().isThrownBy(() -> controller.reset(0, 2, of(0)));
    assertThatIllegalArgumentException()
        .isThrownBy(CompiledController.builder()::build)
        .withMessageContaining("missing");
    assertThatIllegalArgumentException().isThrownBy(Integrator.builder().horizon(0)::build);
    assertThatIllegalArgumentException()
        .isThrownBy(Integrator.builder().variant(2).multiStep(true)::build);
    assertThatIllegalArgumentException()
        .isThrownBy(Integrator.builder().periodicGain(new double[][] {{1}})::build)
        .withMessage("K must be 1 x 2, but is 1 x 1");
    assertThatIllegalArgumentException()
        .isThrownBy(Integrator.builder().stateConstraints(new double[][] {{1}}, of(0))::build)
        .withMessageContaining("origin");
    double[][] unit = {{1, 0}, {0, 1}};
    assertThatIllegalArgumentException()
        .isThrownBy(
            Integrator.builder()
                    .bucket(new TokenBucket(1, 2, 2))
                    .variant(2)
                    .terminalCost(1, unit)
                    .terminalEllipsoid(1, unit)
                ::build)
        .withMessageContaining("ellipsoid");
  }
}
