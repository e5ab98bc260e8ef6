package dev.retc.internal.sim;

import dev.retc.internal.design.Sampled;
import dev.retc.internal.math.Matrices;
import dev.retc.internal.problem.Losses;
import dev.retc.internal.problem.OperatingPoint;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.problem.Scenario;
import dev.retc.internal.problem.TruePlant;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * The true plant under its scenario. It allocates nothing once built, so that the virtual board can
 * run it too. Its random draws do not depend on the inputs, so all controllers meet the same luck.
 */
public final class World {
  /** The true state as the model would have it. Not a copy. */
  public final double[] x;

  /** The disturbances of the present step. Not a copy. */
  public final double[] d;

  private final Scenario scenario;
  private final OperatingPoint point;

  /** The true plant's own state, from the operating point. */
  private final double[] deviation;

  private final double[][] toModel;
  private final double[][] fromModel;

  private final Friction[] frictions;
  private final FaultySensors sensors;
  private final double[][] dynamics;
  private final double[][] outputMap;
  private final double[][] processNoise;
  private final double[][] measurementNoise;
  private final Timeline pushes;
  private final Timeline loads;
  private final Timeline disturbances;
  private final SplittableRandom random;
  private final boolean noisy;
  private final double[] driven;
  private final double[] draws;
  private final double[] load;
  private long k;
  private boolean losesUpdate;
  private boolean losesSample;

  public World(Problem problem) {
    scenario = problem.scenario();
    point = problem.operatingPoint();
    x = problem.initial().x().clone();
    TruePlant truth = scenario.truth();
    TrueStates states = TrueStates.of(problem);
    deviation = states.start(problem, states.past());
    d = point.d().clone();
    toModel = states.toModel().toArray2();
    fromModel = states.fromModel().toArray2();

    frictions =
        IntStream.range(0, problem.inputs())
            .filter(q -> truth.stiction()[q] > 0)
            .mapToObj(q -> new Friction(problem, truth.linear(), q))
            .toArray(Friction[]::new);
    sensors = new FaultySensors(problem);
    Sampled sampled = Sampled.of(truth.linear(), states.past());
    dynamics = sampled.a().concatColumns(sampled.b(), sampled.bd()).toArray2();
    outputMap = states.past().outputMap(truth.linear()).toArray2();
    processNoise =
        states
            .fromModel()
            .mult(Matrices.squareRoot(scenario.processNoise().divide(scenario.shockChance())))
            .toArray2();
    measurementNoise = Matrices.squareRoot(scenario.measurementNoise()).toArray2();
    pushes = new Timeline(scenario.pushes());
    loads = new Timeline(scenario.loads());
    disturbances = new Timeline(scenario.disturbances());
    random = new SplittableRandom(scenario.seed());
    noisy = scenario.isRandom();
    driven = new double[dynamics[0].length];
    draws = new double[Math.max(x.length, outputMap.length)];
    load = new double[problem.inputs()];
    begin();
  }

  private void begin() {
    while (pushes.isDue(k)) {
      double[] push = pushes.take();
      for (int i = 0; i < fromModel.length; i++) {
        deviation[i] += Matrices.dot(fromModel[i], push);
      }
    }
    for (int i = 0; i < toModel.length; i++) {
      x[i] = point.x()[i] + Matrices.dot(toModel[i], deviation);
    }
    while (loads.isDue(k)) {
      System.arraycopy(loads.take(), 0, load, 0, load.length);
    }
    while (disturbances.isDue(k)) {
      System.arraycopy(disturbances.take(), 0, d, 0, d.length);
    }
    Losses losses = scenario.losses();
    losesUpdate = random.nextDouble() < losses.chance(losses.updates(), losesUpdate);
    // A loop starts with a sample.
    losesSample =
        k > 0
            && losses.samples() > 0
            && random.nextDouble() < losses.chance(losses.samples(), losesSample);
    draw(outputMap.length);
  }

  /** Writes the true outputs. */
  public void output(double[] y) {
    for (int i = 0; i < y.length; i++) {
      y[i] = point.y()[i] + Matrices.dot(outputMap[i], deviation);
    }
  }

  /** Writes this step's measurement. */
  public void measure(double[] y) {
    output(y);
    for (int i = 0; i < y.length; i++) {
      y[i] += Matrices.dot(measurementNoise[i], draws);
    }
    sensors.spoil(k, y);
    for (int i = 0; i < y.length; i++) {
      double resolution = scenario.measurementResolution()[i];
      y[i] = resolution > 0 ? resolution * Math.rint(y[i] / resolution) : y[i];
    }
  }

  /** Whether an update sent in this step is lost. */
  public boolean losesUpdate() {
    return losesUpdate;
  }

  public boolean losesSample() {
    return losesSample;
  }

  /** Moves on by one step, with the drive told to give the input u. */
  public void advance(double[] u) {
    System.arraycopy(deviation, 0, driven, 0, deviation.length);
    for (int q = 0; q < load.length; q++) {
      driven[deviation.length + q] = scenario.truth().driven(q, u[q]) - point.u()[q] + load[q];
    }
    for (int j = 0; j < d.length; j++) {
      driven[deviation.length + load.length + j] = d[j] - point.d()[j];
    }
    if (scenario.shockChance() == 1 || random.nextDouble() < scenario.shockChance()) {
      draw(fromModel[0].length);
    } else {
      Arrays.fill(draws, 0);
    }
    for (int i = 0; i < deviation.length; i++) {
      deviation[i] =
          Matrices.dot(dynamics[i], driven)
              + (i < processNoise.length ? Matrices.dot(processNoise[i], draws) : 0);
    }
    for (Friction friction : frictions) {
      friction.brake(deviation);
    }
    k++;
    begin();
  }

  /**
   * Box and Muller's method: unlike nextGaussian, it takes no lock and is the same in every JDK.
   */
  private void draw(int count) {
    for (int i = 0; noisy && i < count; i++) {
      draws[i] =
          Math.sqrt(-2 * Math.log(1 - random.nextDouble()))
              * Math.cos(2 * Math.PI * random.nextDouble());
    }
  }
}
