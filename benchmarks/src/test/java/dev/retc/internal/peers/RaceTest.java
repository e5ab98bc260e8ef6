package dev.retc.internal.peers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import dev.retc.internal.Fixtures;
import dev.retc.internal.design.Design;
import dev.retc.internal.design.Workload;
import dev.retc.internal.timing.Stopwatch;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("slow")
class RaceTest {
  @ParameterizedTest
  @ValueSource(strings = {Contender.EVERY_SCHEDULE, Contender.OJALGO, Contender.DAQP})
  void peerRunsAndGivesOurAnswers(String peer) {
    String library = System.getenv().getOrDefault("DAQP_LIBRARY", "");
    assumeFalse(
        peer.equals(Contender.DAQP) && library.isEmpty(), "skipped: DAQP_LIBRARY is not set");
    Design design = Fixtures.design(6);
    Workload workload =
        new Workload(design.problem(), design.compile(), Fixtures.states(design).subList(0, 6));
    Race.Lap lap = new Race(Stopwatch.Effort.TOKEN, library).run(workload, List.of(peer)).get(1);
    assertThat(lap.agreed()).isEqualTo(6);
    assertThat(lap.theirs().worst()).isPositive();
  }
}
