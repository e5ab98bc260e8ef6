package dev.retc.internal.problem;

import dev.retc.core.TokenBucket;
import dev.retc.internal.io.Words;
import java.nio.file.Path;
import java.util.Optional;
import java.util.OptionalDouble;
import org.ejml.simple.SimpleMatrix;

/** Checks settings and turns them into a {@link Problem}. */
public final class ProblemReader {
  private static final int MOST_STATES = 100;
  private static final int MOST_INPUTS = 20;
  private static final int LONGEST_BASE_PERIOD = 1000;

  /** Whole numbers up to here are exact as doubles. */
  static final long LARGEST_COUNT = 1_000_000_000_000_000L;

  private final Settings settings;

  private ProblemReader(Settings settings) {
    this.settings = settings;
  }

  public static Problem read(Path file) {
    return read(Settings.read(file));
  }

  public static Problem read(Settings settings) {
    return new ProblemReader(settings).problem();
  }

  private Problem problem() {
    Problem.Plant plant = plant();
    int n = plant.b().getNumRows();
    int m = plant.b().getNumCols();
    Problem.Cost cost =
        new Problem.Cost(
            Weights.semiDefinite(settings.get("cost.Q", "1"), n, "state"),
            Weights.definite(settings.get("cost.R", "1"), m, "input"));
    Problem.Constraints constraints =
        new Problem.Constraints(
            ConstraintReader.read(settings, "x", n, "state"),
            ConstraintReader.read(settings, "u", m, "input"),
            ConstraintReader.changes(settings, m));
    TokenBucket bucket = bucket();
    String name =
        settings
            .find("name")
            .map(Setting::text)
            .orElse(String.valueOf(settings.file().getFileName()));
    Hardware hardware = HardwareReader.read(settings, m, plant.outputMap().getNumRows());
    ScenarioReader reader = new ScenarioReader(settings, plant);
    return new Problem(
        name,
        plant,
        cost,
        constraints,
        bucket,
        TuningReader.read(settings, bucket, plant),
        initial(n, m, bucket),
        settings.find("initial.recover").map(Setting::flag).orElse(false),
        reader.observer(),
        reader.scenario(hardware),
        hardware,
        TerminalReader.read(settings, n, m, (int) bucket.basePeriod()),
        settings);
  }

  private Problem.Plant plant() {
    boolean continuous =
        settings
            .get("plant.time", "\"continuous\"")
            .choice("continuous", "discrete")
            .equals("continuous");
    OptionalDouble period =
        continuous || settings.find("plant.period").isPresent()
            ? OptionalDouble.of(settings.get("plant.period", "0.01").positive())
            : OptionalDouble.empty();
    Setting settingA = settings.get("plant.A", "[[0, 1], [0, 0]]");
    SimpleMatrix a = settingA.matrix();
    int n = a.getNumRows();
    if (a.getNumCols() != n) {
      throw settingA.wrongShape(a, "it must be square, with a row and a column for each state");
    }
    if (n > MOST_STATES) {
      throw settingA.error("has " + n + " states; reduce the model to " + MOST_STATES + " at most");
    }
    Optional<SimpleMatrix> c = settings.find("plant.C").map(setting -> setting.matrix(n, "state"));
    if (c.isPresent() && c.get().getNumRows() > MOST_STATES) {
      throw settings.error("plant.C", "has more than the limit of " + MOST_STATES + " rows");
    }
    return new Problem.Plant(
        continuous, period, a, inputMatrix(settings.get("plant.B", "[[0], [1]]"), n), c);
  }

  static SimpleMatrix inputMatrix(Setting setting, int n) {
    SimpleMatrix given = setting.matrix();
    SimpleMatrix b = given.getNumRows() == 1 && given.getNumCols() == n ? given.transpose() : given;
    if (b.getNumRows() != n) {
      throw setting.wrongShape(b, "it needs " + Words.count(n, "row") + ", one for each state");
    }
    if (b.getNumCols() > MOST_INPUTS) {
      throw setting.error("has " + b.getNumCols() + " inputs; the limit is " + MOST_INPUTS);
    }
    return b;
  }

  private TokenBucket bucket() {
    long rate = settings.get("bucket.rate", "1").whole(1, LARGEST_COUNT);
    long cost = settings.get("bucket.cost", "4").whole(1, LARGEST_COUNT);
    long size = settings.get("bucket.size", "12").whole(1, LARGEST_COUNT);
    if (cost < rate) {
      throw settings.error(
          "bucket.rate",
          "is "
              + rate
              + ", above bucket.cost ("
              + cost
              + "); to send at every step, make them equal");
    }
    if (size < cost) {
      throw settings.error(
          "bucket.size",
          "is " + size + ", too small to hold one bucket.cost; raise it to " + cost + " or more");
    }
    TokenBucket bucket = new TokenBucket(rate, cost, size);
    if (bucket.basePeriod() > LONGEST_BASE_PERIOD) {
      throw settings.error(
          "bucket.cost",
          "allows one transmission in "
              + bucket.basePeriod()
              + " steps, but the limit is "
              + LONGEST_BASE_PERIOD
              + "; sample more slowly or raise bucket.rate");
    }
    return bucket;
  }

  private State initial(int n, int m, TokenBucket bucket) {
    return new State(
        0,
        settings.find("initial.tokens").map(s -> s.whole(0, bucket.size())).orElse(bucket.size()),
        settings.find("initial.x").map(s -> s.vector(n, "state")).orElse(new double[n]),
        settings.find("initial.u").map(s -> s.vector(m, "input")).orElse(new double[m]));
  }
}
