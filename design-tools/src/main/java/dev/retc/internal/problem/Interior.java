package dev.retc.internal.problem;

import dev.retc.internal.math.Matrices;
import dev.retc.internal.math.NearestPoint;
import dev.retc.internal.math.RowTable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.ejml.simple.SimpleMatrix;

/**
 * Finds the origin of a design: a steady state strictly inside all constraints. That is the
 * operating point if it will do, and else the nearest steady state that keeps a tenth of each
 * signal's range from its bounds.
 */
final class Interior {
  private static final double FIRST_SHARE = 0.1;

  /**
   * Margins for errors must fit between the origin and each bound, so it then keeps further off.
   */
  private static final double FIRST_SHARE_WITH_MARGINS = 0.45;

  private static final double LEAST_SHARE = 1e-7;

  private Interior() {}

  static OperatingPoint find(
      Settings settings,
      Plant plant,
      Problem.Constraints limits,
      OperatingPoint point,
      PastInputs past) {
    int n = point.x().length;
    int size = n + point.u().length;
    double[] z = point.z();
    List<HalfSpace> rows =
        Stream.concat(
                limits.states().stream().map(row -> row.within(0, size)),
                limits.inputs().stream().map(row -> row.within(n, size)))
            .map(row -> row.around(z))
            .toList();
    Optional<HalfSpace> touched =
        rows.stream().filter(row -> row.bound() <= 1e-9 * Math.abs(row.offset())).findFirst();
    if (touched.isEmpty()) {
      return point;
    }
    double[] ranges = rows.stream().mapToDouble(row -> range(row, rows)).toArray();
    SimpleMatrix shares =
        SimpleMatrix.diag(Arrays.stream(ranges).map(range -> 1 / range).toArray())
            .mult(new SimpleMatrix(HalfSpace.normals(rows)));
    SimpleMatrix steady = steadyStates(plant, past);
    SimpleMatrix seen = Matrices.product(shares, steady);
    // In these coordinates a distance is how far the signals move, in shares of their ranges.
    SimpleMatrix basis =
        steady.mult(Matrices.squareRoot(Matrices.scaledInverse(seen.transpose().mult(seen))));
    double[][] normals = Matrices.product(shares, basis).toArray2();
    boolean margins = settings.has(Keys.DISTURBANCE_MAX) || settings.has(Keys.SENSOR_ERROR_MAX);
    for (double share = margins ? FIRST_SHARE_WITH_MARGINS : FIRST_SHARE;
        share > LEAST_SHARE;
        share /= 4) {
      RowTable table = new RowTable(basis.getNumCols(), false);
      for (int i = 0; i < normals.length; i++) {
        table.add(normals[i], rows.get(i).bound() / ranges[i] - share);
      }
      Optional<double[]> found =
          new NearestPoint(table).find(new double[basis.getNumCols()], 1, -1, 1e9);
      if (found.isPresent()) {
        double[] move = Matrices.apply(basis, found.get());
        double[] u = Matrices.plus(point.u(), Arrays.copyOfRange(move, n, size));
        double[] x = Arrays.copyOf(move, n);
        return new OperatingPoint(
            Matrices.plus(x, point.x()),
            u,
            Matrices.plus(point.y(), Matrices.apply(past.outputMap(plant), x)),
            point.d());
      }
    }
    throw settings.error(
        Section.CONSTRAINTS,
        "leave the plant no steady state strictly inside them: the operating point is on or beyond %s, and no other does better; widen that bound, or check [operating_point]"
            .formatted(touched.get().key()));
  }

  /**
   * The distance to the opposite bound; without one, that from the operating point; failing that,
   * 1.
   */
  private static double range(HalfSpace row, List<HalfSpace> rows) {
    double[] opposite = row.mirrored().normal();
    return rows.stream()
        .filter(
            other -> Arrays.stream(Matrices.minus(other.normal(), opposite)).allMatch(a -> a == 0))
        .mapToDouble(other -> other.bound() + row.bound())
        .filter(range -> range > 0)
        .min()
        .orElse(Math.abs(row.bound()) > 1e-9 * Math.abs(row.offset()) ? Math.abs(row.bound()) : 1);
  }

  /** A basis of the steady (x, u), with the past inputs. */
  private static SimpleMatrix steadyStates(Plant plant, PastInputs past) {
    int n = plant.states();
    SimpleMatrix own =
        Matrices.nullSpace(
            plant
                .a()
                .plus(plant.continuous() ? 0 : -1, SimpleMatrix.identity(n))
                .concatColumns(plant.b()));
    SimpleMatrix all = new SimpleMatrix(n + past.count() + plant.inputs(), own.getNumCols());
    for (int j = 0; j < own.getNumCols(); j++) {
      double[] x = own.getColumn(j).rows(0, n).getDDRM().data;
      double[] u = own.getColumn(j).rows(n, own.getNumRows()).getDDRM().data;
      all.setColumn(j, 0, new State(0, 0, past.extend(x, u), u).z());
    }
    return all;
  }
}
