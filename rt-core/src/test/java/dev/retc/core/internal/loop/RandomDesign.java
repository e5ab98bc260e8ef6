package dev.retc.core.internal.loop;

import dev.retc.core.TokenBucket;
import dev.retc.core.internal.linalg.Matrix;
import dev.retc.core.internal.model.Entries;
import dev.retc.core.internal.model.Specification;
import dev.retc.core.internal.tables.Footprint;
import dev.retc.core.internal.tables.Phase;
import dev.retc.core.internal.tables.Subtree;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.data.Complex_F64;
import org.ejml.simple.SimpleMatrix;

/**
 * Seeded designs of every kind: stable or not, one input or several, boxes and polytopes. The
 * terminal cost and set are arbitrary, since the solver must be exact for any.
 */
public final class RandomDesign {
  public static final String SEEDS = "dev.retc.core.internal.loop.RandomDesign#seeds";

  /** Where a decision starts. */
  public record Start(long k, long tokens, double[] x, double[] w) {
    public Start scaled(double factor) {
      return new Start(k, tokens, times(factor, x), times(factor, w));
    }

    public double[] z() {
      return DoubleStream.concat(Arrays.stream(x), Arrays.stream(w)).toArray();
    }

    Plan solveWith(ClosedLoop loop) {
      loop.solve(k, tokens, x, w, false);
      return loop.plan;
    }

    Plan recoverWith(ClosedLoop loop) {
      loop.solve(k, tokens, x, w, true);
      return loop.plan;
    }
  }

  public final Random random;
  final int n;
  final int m;
  final TokenBucket bucket;
  final Entries entries = new Entries();

  /** Run with -Dretc.seeds=5000 for a longer hunt. */
  static IntStream seeds() {
    return IntStream.range(0, Integer.getInteger("retc.seeds", 60));
  }

  public RandomDesign(int seed) {
    random = new Random(seed * 0x9E3779B97F4A7C15L);
    n = 1 + random.nextInt(4);
    m = 1 + random.nextInt(random.nextBoolean() ? 1 : 3);
    int rate = 1 + random.nextInt(3);
    int cost = rate + random.nextInt(3 * rate + 1);
    bucket = new TokenBucket(rate, cost, cost + random.nextInt(3 * cost));
    int variant = 1 + random.nextInt(2);
    int shortest = variant == 1 ? (int) bucket.basePeriod() : 1;
    SimpleMatrix a = gaussian(n, n);
    double radius =
        a.eig().getEigenvalues().stream()
            .mapToDouble(Complex_F64::getMagnitude)
            .max()
            .orElseThrow();
    put("A", a.scale(between(0.5, 1.5) / radius));
    put("B", gaussian(n, m));
    put("Q", SimpleMatrix.diag(numbers(n, () -> between(0.1, 10))));
    put("R", SimpleMatrix.diag(numbers(m, () -> Math.pow(10, between(-2, 1)))));
    put("K", gaussian(m, n + m).scale(0.3));
    entries.put("bucket", Matrix.of(new double[] {rate, cost, bucket.size()}));
    set("variant", variant);
    set("horizon", shortest + random.nextInt(8 - shortest));
    set("bucket weight", random.nextInt(3) == 0 ? Math.pow(10, between(-4, -1)) : 0);
    for (int j = 0; j < bucket.basePeriod(); j++) {
      SimpleMatrix root = gaussian(n + m, n + m);
      put("P" + j, root.transpose().mult(root));
    }
  }

  public RandomDesign constrained() {
    boolean slanted = random.nextBoolean();
    put("X", polytope(n, 1, slanted ? 3 : 0));
    put("U", polytope(m, 0.5, slanted ? 2 : 0));
    if (random.nextInt(3) == 0) {
      put("D", polytope(m, 0.3, 0));
    }
    for (int j = 0; j < bucket.basePeriod(); j++) {
      put("Z" + j, polytope(n + m, 0.5, 6));
    }
    return this;
  }

  /** Replaces most of each terminal polytope by an ellipsoid. */
  public RandomDesign round() {
    for (int j = 0; j < bucket.basePeriod(); j++) {
      put("Z" + j, matrix("Z" + j).rows(0, 1));
      put("E" + j, gaussian(n + m, n + m).scale(Math.pow(10, between(-0.3, 1))));
    }
    return this;
  }

  /** Makes the plant stable, and adds its steady states and an arbitrary tail with its sets. */
  RandomDesign moving() {
    SimpleMatrix a = matrix("A").scale(0.65);
    put("A", a);
    put(
        "S",
        SimpleMatrix.identity(n).minus(a).solve(matrix("B")).concatRows(SimpleMatrix.identity(m)));
    put("T", gaussian(m, n));
    int tail = 1 + random.nextInt(3);
    put("tail gain", gaussian(m, tail));
    put("tail step", gaussian(tail, tail));
    for (int j = 0; j < bucket.basePeriod(); j++) {
      put("Z" + j, polytope(n + m, 0.02, 6));
      put("move set " + j, polytope(2 * (n + m) + tail, 0.5, 6));
    }
    return this;
  }

  /** Adds a preview and measured disturbances to a design that is {@link #moving}. */
  RandomDesign foreseeing() {
    SimpleMatrix bd = gaussian(n, 1 + random.nextInt(2));
    SimpleMatrix input = gaussian(m, bd.getNumCols());
    SimpleMatrix pushed = bd.plus(matrix("B").mult(input));
    put("Bd", bd);
    put("Sd", SimpleMatrix.identity(n).minus(matrix("A")).solve(pushed).concatRows(input));
    return set("preview", 1);
  }

  /** Leaves only the plant and its steady states of a design that is {@link #moving}. */
  RandomDesign unconstrained() {
    entries.remove("[XUD]|Z.*|move set.*");
    return this;
  }

  /** Adds noise on x or on all of z, of full rank or not, that costs about as much as a start. */
  public RandomDesign noisy() {
    SimpleMatrix root = gaussian(1 + random.nextInt(n), random.nextBoolean() ? n : n + m);
    put("V", root.transpose().mult(root).scale(Math.pow(10, between(-4, -0.5))));
    return this;
  }

  public RandomDesign set(String name, double value) {
    entries.put(name, Matrix.of(new double[] {value}));
    return this;
  }

  double number(String name) {
    return entries.number(name, 0);
  }

  /** Returns an entry, or no rows if it is not set. */
  SimpleMatrix matrix(String name) {
    if (!entries.has(name)) {
      return new SimpleMatrix(0, 0);
    }
    Matrix matrix = entries.matrix(name);
    return new SimpleMatrix(
        IntStream.range(0, matrix.rows()).mapToObj(matrix::row).toArray(double[][]::new));
  }

  public Specification spec() {
    return new Specification(entries);
  }

  /** Without tables, the tree search is reached on trees small enough for brute force. */
  public Phase[] phases(boolean withTables) {
    return phases(withTables, true);
  }

  Phase[] phases(boolean withTables, boolean withFactors) {
    Phase.Storage storage = new Phase.Storage(withTables, withFactors, withFactors);
    Specification spec = spec();
    List<Subtree> roots =
        Footprint.of(spec.timetable, Footprint.Sizes.of(spec), 1L << 30).orElseThrow().roots();
    return IntStream.range(0, roots.size())
        .mapToObj(p -> new Phase(spec, p, roots.get(p), storage))
        .toArray(Phase[]::new);
  }

  ClosedLoop loop(boolean withTables) {
    return new ClosedLoop(spec(), phases(withTables), System::nanoTime);
  }

  public Start start() {
    double size = Math.pow(10, between(-1, 0.2));
    return new Start(
        random.nextInt(12),
        random.nextInt((int) bucket.size() + 1),
        numbers(n, () -> size * random.nextGaussian()),
        numbers(m, () -> size * random.nextGaussian() / 2));
  }

  /** Returns a start where a random ray leaves the feasible region. */
  Start edge(ClosedLoop loop) {
    Start direction = start();
    double inside = 0;
    double outside = 100;
    for (int i = 0; i < 40; i++) {
      double middle = (inside + outside) / 2;
      if (direction.scaled(middle).solveWith(loop).status.hasPlan()) {
        inside = middle;
      } else {
        outside = middle;
      }
    }
    return direction.scaled(inside);
  }

  void put(String name, SimpleMatrix matrix) {
    entries.put(name, Matrix.of(matrix.toArray2()));
  }

  /** [H h] of a box that may be open, cut by some slanted rows. */
  private SimpleMatrix polytope(int length, double size, int slanted) {
    List<double[]> rows = new ArrayList<>();
    for (int i = 0; i < 2 * length + slanted; i++) {
      double[] row = numbers(length + 1, i < 2 * length ? () -> 0 : random::nextGaussian);
      if (i < 2 * length) {
        row[i / 2] = i % 2 == 0 ? 1 : -1;
      }
      row[length] = size * between(i < 2 * length ? 0.5 : 1, 3);
      if (i == 0 || random.nextInt(6) > 0) {
        rows.add(row);
      }
    }
    return new SimpleMatrix(rows.toArray(double[][]::new));
  }

  SimpleMatrix gaussian(int rows, int columns) {
    return new SimpleMatrix(rows, columns, true, numbers(rows * columns, random::nextGaussian));
  }

  private double between(double low, double high) {
    return low + (high - low) * random.nextDouble();
  }

  private static double[] numbers(int count, DoubleSupplier source) {
    return DoubleStream.generate(source).limit(count).toArray();
  }

  private static double[] times(double factor, double[] v) {
    return Arrays.stream(v).map(a -> factor * a).toArray();
  }
}
