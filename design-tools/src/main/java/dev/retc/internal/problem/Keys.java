package dev.retc.internal.problem;

import static dev.retc.internal.problem.Sizes.Each.DISTURBANCE;
import static dev.retc.internal.problem.Sizes.Each.INPUT;
import static dev.retc.internal.problem.Sizes.Each.OUTPUT;
import static dev.retc.internal.problem.Sizes.Each.STATE;
import static dev.retc.internal.problem.Type.Form.MATRIX;
import static dev.retc.internal.problem.Type.Form.VECTOR;
import static dev.retc.internal.problem.Type.bounds;
import static dev.retc.internal.problem.Type.choice;
import static dev.retc.internal.problem.Type.countFrom;
import static dev.retc.internal.problem.Type.definiteWeight;
import static dev.retc.internal.problem.Type.dependent;
import static dev.retc.internal.problem.Type.flag;
import static dev.retc.internal.problem.Type.matrix;
import static dev.retc.internal.problem.Type.matrixWithColumnFor;
import static dev.retc.internal.problem.Type.names;
import static dev.retc.internal.problem.Type.notNegative;
import static dev.retc.internal.problem.Type.number;
import static dev.retc.internal.problem.Type.numberOf;
import static dev.retc.internal.problem.Type.positive;
import static dev.retc.internal.problem.Type.share;
import static dev.retc.internal.problem.Type.sizeOf;
import static dev.retc.internal.problem.Type.tables;
import static dev.retc.internal.problem.Type.tablesOrTimeSeries;
import static dev.retc.internal.problem.Type.text;
import static dev.retc.internal.problem.Type.vector;
import static dev.retc.internal.problem.Type.vectorWithGaps;
import static dev.retc.internal.problem.Type.weight;
import static dev.retc.internal.problem.Type.whole;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoublePredicate;
import java.util.function.Predicate;
import org.ejml.simple.SimpleMatrix;

/**
 * Declares each key of a problem file. How it is read, checked, imported from a file, overridden,
 * suggested and saved follows from that. A section's reader adds defaults, and checks between keys.
 */
public final class Keys {
  private static final List<Key<?>> ALL = new ArrayList<>();

  public static final Key<String> NAME = key("name", text());

  public static final Key<String> TIME =
      key(Section.PLANT, "time", choice("continuous", "discrete"));
  public static final Key<Double> PERIOD = key(Section.PLANT, "period", positive());
  public static final Key<SimpleMatrix> A =
      key(Section.PLANT, "A", Type.of(MATRIX, PlantReader::stateMatrix));
  public static final Key<SimpleMatrix> B =
      key(Section.PLANT, "B", Type.of(MATRIX, PlantReader::inputMatrix));
  public static final Key<SimpleMatrix> C = key(Section.PLANT, "C", matrixWithColumnFor(STATE));
  public static final Key<SimpleMatrix> D = key(Section.PLANT, "D", matrix());
  public static final Key<SimpleMatrix> BD =
      key(Section.PLANT, "Bd", Type.of(MATRIX, PlantReader::inputMatrix));
  public static final Key<Polynomials> NUM = key(Section.PLANT, "num", Type.polynomials());
  public static final Key<Polynomials> DEN = key(Section.PLANT, "den", Type.polynomials());
  public static final Key<String> VARIABLE = key(Section.PLANT, "variable", choice("z", "z^-1"));

  /** It has further shapes, which {@link DeadTimes} reads. */
  public static final Key<double[]> DEAD_TIME = key(Section.PLANT, "delay", bounds(INPUT));

  public static final Key<List<Signals.Signal>> STATE_NAMES =
      key(Section.PLANT, "states", names(STATE));
  public static final Key<List<Signals.Signal>> INPUT_NAMES =
      key(Section.PLANT, "inputs", names(INPUT));
  public static final Key<List<Signals.Signal>> OUTPUT_NAMES =
      key(Section.PLANT, "outputs", names(OUTPUT));

  public static final Key<List<Signals.Signal>> DISTURBANCE_NAMES =
      key(Section.PLANT, "disturbances", names(DISTURBANCE));

  public static final Key<double[]> OPERATING_X = key(Section.OPERATING_POINT, "x", vector(STATE));
  public static final Key<double[]> OPERATING_U = key(Section.OPERATING_POINT, "u", vector(INPUT));
  public static final Key<double[]> OPERATING_Y = key(Section.OPERATING_POINT, "y", vector(OUTPUT));
  public static final Key<double[]> OPERATING_D =
      key(Section.OPERATING_POINT, "d", vector(DISTURBANCE));

  public static final Key<SimpleMatrix> Q = key(Section.COST, "Q", weight(STATE));
  public static final Key<SimpleMatrix> R = key(Section.COST, "R", weight(INPUT));
  public static final Key<SimpleMatrix> QY = key(Section.COST, "Qy", weight(OUTPUT));
  public static final Key<SimpleMatrix> RDU = key(Section.COST, "Rdu", weight(INPUT));

  public static final Key<double[]> X_MIN = key(Section.CONSTRAINTS, "x_min", bounds(STATE));
  public static final Key<double[]> X_MAX = key(Section.CONSTRAINTS, "x_max", bounds(STATE));
  public static final Key<double[]> U_MIN = key(Section.CONSTRAINTS, "u_min", bounds(INPUT));
  public static final Key<double[]> U_MAX = key(Section.CONSTRAINTS, "u_max", bounds(INPUT));
  public static final Key<double[]> Y_MIN = key(Section.CONSTRAINTS, "y_min", bounds(OUTPUT));
  public static final Key<double[]> Y_MAX = key(Section.CONSTRAINTS, "y_max", bounds(OUTPUT));
  public static final Key<SimpleMatrix> X_NORMALS =
      key(Section.CONSTRAINTS, "Hx", matrixWithColumnFor(STATE));
  public static final Key<Setting> X_BOUNDS = key(Section.CONSTRAINTS, "hx", dependent(VECTOR));
  public static final Key<SimpleMatrix> U_NORMALS =
      key(Section.CONSTRAINTS, "Hu", matrixWithColumnFor(INPUT));
  public static final Key<Setting> U_BOUNDS = key(Section.CONSTRAINTS, "hu", dependent(VECTOR));
  public static final Key<double[]> DU_MAX =
      key(
          Section.CONSTRAINTS,
          "du_max",
          bounds(INPUT)
              .where(
                  every(rise -> rise > 0),
                  "is the size of the largest change; make every entry positive"));
  public static final Key<double[]> DU_MIN =
      key(
          Section.CONSTRAINTS,
          "du_min",
          bounds(INPUT)
              .where(
                  every(fall -> fall < 0),
                  "is the largest fall, with its sign; make every entry negative"));

  public static final Key<Long> BUCKET_RATE = key(Section.BUCKET, "rate", countFrom(1));
  public static final Key<Long> BUCKET_COST = key(Section.BUCKET, "cost", countFrom(1));
  public static final Key<Long> BUCKET_SIZE = key(Section.BUCKET, "size", countFrom(1));

  public static final Key<Integer> VARIANT = key(Section.CONTROLLER, "variant", whole(1, 2));
  public static final Key<Integer> HORIZON =
      key(Section.CONTROLLER, "horizon", whole(1, Integer.MAX_VALUE));
  public static final Key<Double> BUCKET_WEIGHT =
      key(Section.CONTROLLER, "bucket_weight", notNegative());
  public static final Key<Boolean> MULTI_STEP = key(Section.CONTROLLER, "multi_step", flag());
  public static final Key<Long> WORK_LIMIT = key(Section.CONTROLLER, "work_limit", countFrom(1));
  public static final Key<Long> KEEP_ALIVE = key(Section.CONTROLLER, "keep_alive", countFrom(1));
  public static final Key<Optional<SimpleMatrix>> EXPECTED_NOISE =
      key(Section.CONTROLLER, "expected_noise", Type.orAuto(weight(STATE)));
  public static final Key<Double> NOISE_SCALE =
      key(Section.CONTROLLER, "noise_scale", notNegative());
  public static final Key<Optional<Double>> EXPECTED_LOSS =
      key(Section.CONTROLLER, "expected_loss", Type.orAuto(share()));
  public static final Key<Double> SEND_COST = key(Section.CONTROLLER, "send_cost", notNegative());
  public static final Key<Boolean> PREVIEW = key(Section.CONTROLLER, "preview", flag());
  public static final Key<Boolean> PERIODIC = key(Section.CONTROLLER, "periodic", flag());
  public static final Key<String> RECOVERY =
      key(Section.CONTROLLER, "recovery", choice("bounds", "stability"));
  public static final Key<double[]> DISTURBANCE_MAX =
      key(Section.CONTROLLER, "disturbance_max", sizeOf("an error", STATE));
  public static final Key<double[]> SENSOR_ERROR_MAX =
      key(Section.CONTROLLER, "sensor_error_max", sizeOf("an error", OUTPUT));

  public static final Key<double[]> INITIAL_X = key(Section.INITIAL, "x", vector(STATE));
  public static final Key<double[]> INITIAL_U = key(Section.INITIAL, "u", vector(INPUT));
  public static final Key<Long> INITIAL_TOKENS = key(Section.INITIAL, "tokens", countFrom(0));
  public static final Key<Boolean> RECOVER = key(Section.INITIAL, "recover", flag());

  public static final Key<SimpleMatrix> OBSERVER_PROCESS_NOISE =
      key(Section.OBSERVER, "process_noise", weight(STATE));
  public static final Key<SimpleMatrix> OBSERVER_MEASUREMENT_NOISE =
      key(Section.OBSERVER, "measurement_noise", definiteWeight(OUTPUT));
  public static final Key<Boolean> OFFSET_FREE = key(Section.OBSERVER, "offset_free", flag());
  public static final Key<SimpleMatrix> LOAD_NOISE =
      key(Section.OBSERVER, "load_noise", definiteWeight(INPUT));

  // The keys of the scenario's tables.
  static final Key<Long> STEP = new Key<>("step", countFrom(0));
  static final Key<double[]> SETPOINT_Y = new Key<>("y", vectorWithGaps(OUTPUT));
  static final Key<double[]> DISTURBANCE_D = new Key<>("d", vectorWithGaps(DISTURBANCE));
  static final Key<double[]> PUSH_X = new Key<>("x", vector(STATE));
  static final Key<double[]> LOAD_U = new Key<>("u", vector(INPUT));
  static final Key<String> FAULT_KIND =
      new Key<>("kind", choice("freeze", "reverse", "swap", "unplug"));
  static final Key<Integer> SENSOR = new Key<>("sensor", numberOf(OUTPUT));
  static final Key<Integer> OTHER_SENSOR = new Key<>("with", numberOf(OUTPUT));

  public static final Key<List<Table>> SETPOINTS =
      key(Section.SCENARIO, "setpoint", tablesOrTimeSeries(STEP, SETPOINT_Y));
  public static final Key<List<Table>> DISTURBANCES =
      key(Section.SCENARIO, "disturbance", tablesOrTimeSeries(STEP, DISTURBANCE_D));
  public static final Key<List<Table>> PUSHES = key(Section.SCENARIO, "push", tables(STEP, PUSH_X));
  public static final Key<List<Table>> LOADS = key(Section.SCENARIO, "load", tables(STEP, LOAD_U));
  public static final Key<SimpleMatrix> PROCESS_NOISE =
      key(Section.SCENARIO, "process_noise", weight(STATE));
  public static final Key<SimpleMatrix> MEASUREMENT_NOISE =
      key(Section.SCENARIO, "measurement_noise", weight(OUTPUT));
  public static final Key<Double> LOSS = key(Section.SCENARIO, "loss", share());
  public static final Key<Double> SAMPLE_LOSS = key(Section.SCENARIO, "sample_loss", share());
  public static final Key<Double> LOSS_BURST =
      key(
          Section.SCENARIO,
          "loss_burst",
          number()
              .where(steps -> steps >= 1, "is the mean length of an outage; write 1 step or more"));
  public static final Key<Long> SEED = key(Section.SCENARIO, "seed", countFrom(0));
  public static final Key<Integer> DELAY =
      key(Section.SCENARIO, "delay", whole(0, Hardware.LONGEST_DELAY));
  public static final Key<SimpleMatrix> TRUE_A = key(Section.SCENARIO, "A", matrix());
  public static final Key<SimpleMatrix> TRUE_B =
      key(Section.SCENARIO, "B", Type.of(MATRIX, PlantReader::inputMatrix));
  public static final Key<double[]> INPUT_RESOLUTION =
      key(Section.SCENARIO, "input_resolution", sizeOf("one count", INPUT));
  public static final Key<double[]> MEASUREMENT_RESOLUTION =
      key(Section.SCENARIO, "measurement_resolution", sizeOf("one count", OUTPUT));
  public static final Key<Double> SHOCK_CHANCE =
      key(
          Section.SCENARIO,
          "shock_chance",
          share()
              .where(
                  chance -> chance > 0,
                  "is 0; write a share above 0, or leave out scenario.process_noise"));

  public static final Key<double[]> FRICTION =
      key(Section.SCENARIO, "friction", sizeOf("a force", INPUT));
  public static final Key<double[]> STICTION =
      key(Section.SCENARIO, "stiction", sizeOf("a force", INPUT));
  public static final Key<double[]> TRUE_DEAD_ZONE =
      key(Section.SCENARIO, "dead_zone", sizeOf("a dead zone", INPUT));
  public static final Key<List<Table>> SENSOR_FAULTS =
      key(Section.SCENARIO, "sensor_fault", tables(STEP, FAULT_KIND, SENSOR, OTHER_SENSOR));

  /** For each key of [plant], its like in [scenario.plant]. */
  static final Map<Key<?>, Key<?>> OF_TRUE_PLANT = twins(Section.PLANT, Section.SCENARIO);

  public static final Key<SimpleMatrix> TERMINAL_K = key(Section.TERMINAL, "K", matrix());
  public static final Key<Setting> TERMINAL_P = key(Section.TERMINAL, "P", dependent(MATRIX));
  public static final Key<String> TERMINAL_SET =
      key(Section.TERMINAL, "set", choice("polytope", "ellipsoid"));

  // The keys of the wiring's tables.
  static final Key<Integer> PWM_CHANNEL = new Key<>("channel", whole(1, 127));
  static final Key<String> PIN = new Key<>("channel", text());
  static final Key<Double> GAIN =
      new Key<>(
          "gain",
          number()
              .where(
                  gain -> gain != 0,
                  "is 0; give the physical value of full duty, or of one count"));
  static final Key<Double> OFFSET = new Key<>("offset", number());
  static final Key<Boolean> DIRECTION = new Key<>("direction", flag());
  static final Key<Double> SAFE = new Key<>("safe", number());
  static final Key<Double> DEAD_ZONE =
      new Key<>(
          "dead_zone",
          share()
              .where(
                  duty -> duty < 1, "is 1, which leaves the drive nothing; write a duty below 1"));
  static final Key<Double> HOLDING_FRICTION = new Key<>("friction", notNegative());
  static final Key<Boolean> ABSOLUTE = new Key<>("absolute", flag());

  public static final Key<String> MODE = key(Section.HARDWARE, "mode", choice("tick", "immediate"));
  public static final Key<Integer> LINK_DELAY =
      key(Section.HARDWARE, "delay", whole(0, Hardware.LONGEST_DELAY));
  public static final Key<Integer> BAUD = key(Section.HARDWARE, "baud", whole(300, 20_000_000));
  public static final Key<List<Table>> WIRED_OUTPUTS =
      key(
          Section.HARDWARE,
          "output",
          tables(PWM_CHANNEL, GAIN, OFFSET, DIRECTION, SAFE, DEAD_ZONE, HOLDING_FRICTION));
  public static final Key<List<Table>> WIRED_INPUTS =
      key(Section.HARDWARE, "input", tables(PIN, GAIN, OFFSET, ABSOLUTE));
  public static final Key<List<Table>> WIRED_DISTURBANCES =
      key(Section.HARDWARE, "disturbance", tables(PIN, GAIN, OFFSET));
  public static final Key<Boolean> TRIP = key(Section.HARDWARE, "trip", flag());
  public static final Key<double[]> TRIP_MIN = key(Section.HARDWARE, "trip_min", bounds(OUTPUT));
  public static final Key<double[]> TRIP_MAX = key(Section.HARDWARE, "trip_max", bounds(OUTPUT));

  private Keys() {}

  static Key<?> ofTruePlant(Key<?> key) {
    return Objects.requireNonNull(OF_TRUE_PLANT.get(key));
  }

  static List<Key<?>> all() {
    return Collections.unmodifiableList(ALL);
  }

  /** Returns the key that an option's text means. */
  public static Key<?> named(String written, String option) {
    return Spelling.resolve(written.strip(), ALL, option);
  }

  private static <T> Key<T> key(Section section, String name, Type<T> type) {
    return key(section + "." + name, type);
  }

  private static <T> Key<T> key(String name, Type<T> type) {
    Key<T> key = new Key<>(name, type);
    ALL.add(key);
    return key;
  }

  private static Map<Key<?>, Key<?>> twins(Section of, Section within) {
    Map<Key<?>, Key<?>> twins = new LinkedHashMap<>();
    List.copyOf(ALL).stream()
        .filter(key -> of.holds(key.name()))
        .forEach(key -> twins.put(key, key(within, key.name(), key.type)));
    return twins;
  }

  private static Predicate<double[]> every(DoublePredicate holds) {
    return entries -> Arrays.stream(entries).allMatch(holds);
  }
}
