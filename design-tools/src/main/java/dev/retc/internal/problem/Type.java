package dev.retc.internal.problem;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import org.ejml.simple.SimpleMatrix;

/**
 * What a key holds: how its value is read and checked.
 *
 * @param form what a string stands for in its place
 * @param fields the keys of its tables, if it holds any
 */
record Type<T>(Form form, List<Key<?>> fields, BiFunction<Setting, Sizes, T> reader) {
  /** Whole numbers up to here are exact as doubles. */
  static final long LARGEST_COUNT = 1_000_000_000_000_000L;

  static final String AUTO = "auto";

  /** What a string is taken for. */
  enum Form {
    TEXT,
    /** Numbers as MATLAB or NumPy print them, or a file of them. */
    VECTOR,
    MATRIX,
    /** The same, unless it is "auto". */
    MATRIX_OR_AUTO,
    /** The name of a CSV file with a row for each point in time. */
    TIME_SERIES;

    boolean isMatrix() {
      return this == MATRIX || this == MATRIX_OR_AUTO;
    }
  }

  static <T> Type<T> of(Form form, BiFunction<Setting, Sizes, T> reader) {
    return new Type<>(form, List.of(), reader);
  }

  private static <T> Type<T> simple(Form form, Function<Setting, T> reader) {
    return of(form, (setting, sizes) -> reader.apply(setting));
  }

  private interface SizedReader<T> {
    T read(Setting setting, int length, String thing);
  }

  private static <T> Type<T> sized(Form form, Sizes.Each each, SizedReader<T> reader) {
    return of(form, (setting, sizes) -> reader.read(setting, sizes.count(each), sizes.noun(each)));
  }

  /** Adds a check. {@code otherwise} ends a message that starts with the key. */
  Type<T> where(Predicate<T> holds, String otherwise) {
    return new Type<>(
        form,
        fields,
        (setting, sizes) -> {
          T value = reader.apply(setting, sizes);
          if (!holds.test(value)) {
            throw setting.error(otherwise);
          }
          return value;
        });
  }

  static Type<String> text() {
    return simple(Form.TEXT, Setting::text);
  }

  static Type<String> choice(String... choices) {
    return simple(Form.TEXT, setting -> setting.choice(choices));
  }

  static Type<Boolean> flag() {
    return simple(Form.TEXT, Setting::flag);
  }

  static Type<Double> number() {
    return simple(Form.VECTOR, Setting::number);
  }

  static Type<Double> positive() {
    return simple(Form.VECTOR, Setting::positive);
  }

  static Type<Double> notNegative() {
    return simple(Form.VECTOR, Setting::notNegative);
  }

  static Type<Double> share() {
    return simple(Form.VECTOR, Setting::share);
  }

  static Type<Integer> whole(int least, int most) {
    return simple(Form.VECTOR, setting -> (int) setting.whole(least, most));
  }

  static Type<Long> countFrom(long least) {
    return simple(Form.VECTOR, setting -> setting.whole(least, LARGEST_COUNT));
  }

  /** The number of a state, input or output, from 1. */
  static Type<Integer> numberOf(Sizes.Each each) {
    return sized(Form.VECTOR, each, (setting, count, thing) -> (int) setting.whole(1, count));
  }

  static Type<double[]> vector(Sizes.Each each) {
    return sized(Form.VECTOR, each, Setting::vector);
  }

  static Type<double[]> vectorWithGaps(Sizes.Each each) {
    return sized(Form.VECTOR, each, Setting::vectorWithGaps);
  }

  static Type<double[]> bounds(Sizes.Each each) {
    return sized(Form.VECTOR, each, Setting::bounds);
  }

  /** Like bounds, but finite and not negative. {@code what} is the thing that has the size. */
  static Type<double[]> sizeOf(String what, Sizes.Each each) {
    return bounds(each)
        .where(
            entries -> Arrays.stream(entries).allMatch(size -> size >= 0 && Double.isFinite(size)),
            "is the size of " + what + "; make every entry finite and 0 or more");
  }

  static Type<SimpleMatrix> matrix() {
    return simple(Form.MATRIX, Setting::matrix);
  }

  static Type<Polynomials> polynomials() {
    return simple(Form.VECTOR, Polynomials::new);
  }

  static Type<SimpleMatrix> matrixWithColumnFor(Sizes.Each each) {
    return sized(Form.MATRIX, each, Setting::matrix);
  }

  static Type<SimpleMatrix> weight(Sizes.Each each) {
    return sized(Form.MATRIX, each, Weights::semiDefinite);
  }

  static Type<SimpleMatrix> definiteWeight(Sizes.Each each) {
    return sized(Form.MATRIX, each, Weights::definite);
  }

  /** "auto" reads as empty. */
  static <T> Type<Optional<T>> orAuto(Type<T> type) {
    return of(
        Form.MATRIX_OR_AUTO,
        (setting, sizes) ->
            setting.isAuto() ? Optional.empty() : Optional.of(type.reader.apply(setting, sizes)));
  }

  static Type<List<Signals.Signal>> names(Sizes.Each each) {
    return sized(Form.TEXT, each, Signals::named);
  }

  /** For a value whose shape depends on another key, so that its section's reader must check it. */
  static Type<Setting> dependent(Form form) {
    return simple(form, setting -> setting);
  }

  /** An array of tables, or a single one. */
  static Type<List<Table>> tables(Key<?>... fields) {
    List<Key<?>> known = List.of(fields);
    return new Type<>(Form.VECTOR, known, (setting, sizes) -> Table.all(setting, known, sizes));
  }

  /** The same, or a CSV file in its place: see {@link Values#timeSeries}. */
  static Type<List<Table>> tablesOrTimeSeries(Key<?>... fields) {
    Type<List<Table>> tables = tables(fields);
    return new Type<>(Form.TIME_SERIES, tables.fields, tables.reader);
  }

  /** Returns a value as a {@link Setting} holds it. */
  static Object written(Object value) {
    if (value instanceof Optional<?> given) {
      return given.map(Type::written).orElse(AUTO);
    }
    if (value instanceof SimpleMatrix matrix) {
      return matrix.getNumElements() == 1
          ? matrix.get(0)
          : Arrays.stream(matrix.toArray2()).map(Type::listed).toList();
    }
    if (value instanceof List<?> list) {
      return list.stream()
          .map(item -> item instanceof Signals.Signal signal ? signal.label() : item)
          .toList();
    }
    if (value instanceof double[] vector) {
      return vector.length == 1 ? vector[0] : listed(vector);
    }
    return value;
  }

  private static List<Double> listed(double[] vector) {
    return Arrays.stream(vector).boxed().toList();
  }
}
