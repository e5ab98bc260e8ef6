package dev.retc.internal.design;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.retc.internal.Examples;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;

class RiccatiTest {
  @Test
  void solvesThePublicBenchmarks() throws IOException {
    Path file = Examples.ROOT.resolve("../shared/outside/riccati.json");
    assumeTrue(
        Files.exists(file), "skipped: the public Riccati benchmarks are not beside this checkout");
    JsonNode cases = new ObjectMapper().readTree(file.toFile());
    assertThat(cases).isNotEmpty();
    for (JsonNode test : cases) {
      SimpleMatrix b = matrix(test, "B");
      SimpleMatrix s = test.get("S").isNull() ? b.createLike() : matrix(test, "S");
      SimpleMatrix weight =
          matrix(test, "Q")
              .concatColumns(s)
              .concatRows(s.transpose().concatColumns(matrix(test, "R")));
      SimpleMatrix expected = matrix(test, "X");
      String name = test.get("name").asText();
      Optional<Riccati.Solution> solution =
          Riccati.solve(new Sampled(matrix(test, "A"), b), weight);
      assertThat(solution).as(name).isPresent();
      double scale = expected.normF() > 0 ? expected.normF() : 1;
      assertThat(solution.get().x().minus(expected).normF() / scale)
          .as(name)
          .isLessThan(name.equals("darex_14") ? 1e-6 : 1e-8);
    }
  }

  private static SimpleMatrix matrix(JsonNode test, String key) {
    return new SimpleMatrix(new ObjectMapper().convertValue(test.get(key), double[][].class));
  }

  private static Optional<Double> scalar(double a, double b, double q) {
    Sampled plant = new Sampled(SimpleMatrix.diag(a), SimpleMatrix.diag(b));
    return Riccati.solve(plant, SimpleMatrix.diag(q, 1)).map(solution -> solution.x().get(0));
  }

  @Test
  void integratorCostsTheGoldenRatio() {
    assertThat(scalar(1, 1, 1).orElseThrow()).isCloseTo((1 + Math.sqrt(5)) / 2, within(1e-14));
  }

  @Test
  void takesTheStabilisingRootWhereZeroAlsoSolvesTheEquation() {
    assertThat(scalar(2, 1, 0).orElseThrow()).isCloseTo(3, within(1e-13));
  }

  @Test
  void stablePlantWithoutWeightCostsNothing() {
    assertThat(scalar(0.5, 1, 0)).contains(0.0);
  }

  @Test
  void hasNoSolutionForAnUnreachableOrUnweightedMarginalMode() {
    assertThat(scalar(1.01, 0, 1)).isEmpty();
    assertThat(scalar(-1, 0, 1)).isEmpty();
    assertThat(scalar(1, 1, 0)).isEmpty();
  }
}
