package dev.retc.internal.design;

import dev.retc.internal.math.Matrices;
import dev.retc.internal.math.NearestPoint;
import dev.retc.internal.math.RowTable;
import dev.retc.internal.problem.HalfSpace;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A polytope that takes in only the rows that it does not imply. In doubt a row is not implied, and
 * stays.
 */
final class GrowingPolytope {
  static final double TOLERANCE = 1e-9;

  /**
   * Only states within this many times their usual size count. An unbounded polytope can need ever
   * more rows, ever further out.
   */
  private static final double RADIUS = 1e6;

  /** For each coordinate, the inverse of its usual size. */
  private final double[] scales;

  private final boolean symmetric;
  private final LongConsumer effort;
  private final RowTable table;
  private final List<HalfSpace> rows = new ArrayList<>();
  private final Set<DoubleBuffer> known = new HashSet<>();

  /**
   * If {@code symmetric}, every row comes with its mirror image, and only one of the two is worked
   * on. {@code effort} hears of the arithmetic done, from any thread.
   */
  GrowingPolytope(double[] scales, boolean symmetric, LongConsumer effort) {
    this.scales = scales;
    this.symmetric = symmetric;
    this.effort = effort;
    table = new RowTable(scales.length, symmetric);
  }

  int size() {
    return (symmetric ? 2 : 1) * rows.size();
  }

  /** Takes in rows without asking whether they are needed. */
  GrowingPolytope with(List<HalfSpace> given) {
    halve(given).forEach(this::append);
    return this;
  }

  /**
   * Takes in, in order, those that are not implied, and returns them without their mirror images.
   */
  List<HalfSpace> extend(List<HalfSpace> candidates) {
    List<HalfSpace> asked = halve(candidates);
    int before = rows.size();
    List<Optional<double[]>> beyond =
        asked.parallelStream().map(row -> pointBeyond(row, -1, TOLERANCE)).toList();
    for (int i = 0; i < asked.size(); i++) {
      HalfSpace row = asked.get(i);
      // A point that was found beyond a row proves it needed until a newer row cuts it off.
      if (beyond
          .get(i)
          .filter(
              point -> keepsRowsFrom(before, point) || pointBeyond(row, -1, TOLERANCE).isPresent())
          .isPresent()) {
        append(row);
      }
    }
    return List.copyOf(rows.subList(before, rows.size()));
  }

  boolean implies(List<HalfSpace> others, double tolerance) {
    return halve(others).parallelStream()
        .allMatch(row -> pointBeyond(row, -1, tolerance).isEmpty());
  }

  /**
   * Returns the rows that the others do not imply, in an order that depends on them alone. No row
   * may be added afterwards.
   */
  List<HalfSpace> minimal() {
    Comparator<HalfSpace> order = Comparator.comparing(HalfSpace::unitNormal, Arrays::compare);
    IntPredicate implied = i -> pointBeyond(rows.get(i), i, TOLERANCE).isEmpty();
    List<Integer> doubtful =
        IntStream.range(0, rows.size())
            .parallel()
            .filter(implied)
            .boxed()
            .sorted(Comparator.comparing(rows::get, order.reversed()))
            .toList();
    // Two rows may imply each other, so they go one at a time.
    BitSet dropped = new BitSet();
    for (int i : doubtful) {
      if (implied.test(i)) {
        table.lift(i);
        dropped.set(i);
      }
    }
    return IntStream.range(0, rows.size())
        .filter(i -> !dropped.get(i))
        .mapToObj(rows::get)
        .flatMap(row -> symmetric ? Stream.of(row, row.mirrored()) : Stream.of(row))
        .sorted(order)
        .toList();
  }

  private List<HalfSpace> halve(List<HalfSpace> given) {
    Set<DoubleBuffer> seen = new HashSet<>();
    return given.stream()
        .map(
            row ->
                symmetric
                        && Arrays.stream(row.normal()).filter(a -> a != 0).findFirst().orElse(0) < 0
                    ? row.mirrored()
                    : row)
        .filter(row -> !known.contains(key(row)) && seen.add(key(row)))
        .toList();
  }

  /** Equal for rows that are the same half-space to the last bit. */
  static DoubleBuffer key(HalfSpace row) {
    return DoubleBuffer.wrap(row.unitNormal());
  }

  private void append(HalfSpace row) {
    rows.add(row);
    known.add(key(row));
    table.add(scaled(row, 1), 1);
  }

  private boolean keepsRowsFrom(int first, double[] point) {
    return IntStream.range(first, rows.size())
        .allMatch(i -> table.excess(i, Matrices.dot(table.row(i), point)) <= 0);
  }

  private Optional<double[]> pointBeyond(HalfSpace row, int skipped, double tolerance) {
    NearestPoint search = new NearestPoint(table);
    Optional<double[]> point = search.find(scaled(row, -1 / (1 + tolerance)), -1, skipped, RADIUS);
    effort.accept(search.flops());
    return point;
  }

  private double[] scaled(HalfSpace row, double factor) {
    double[] normal = row.unitNormal();
    Arrays.setAll(normal, i -> factor * (normal[i] / scales[i]));
    return normal;
  }
}
