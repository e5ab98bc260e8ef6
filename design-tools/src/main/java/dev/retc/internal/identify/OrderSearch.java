package dev.retc.internal.identify;

import dev.retc.internal.io.Activity;
import dev.retc.internal.math.Matrices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Fits models of rising order, and takes the simplest that predicts the held-back samples as well
 * as any.
 */
final class OrderSearch {
  private static final int USUAL_ORDERS = 6;

  /** The steps of a fit for every guess, and for the best of an order. */
  private static final int FIRST_STEPS = 6;

  static final int STEPS = 60;

  /** So many orders in a row that gain nothing end the search. */
  private static final int FRUITLESS_ORDERS = 2;

  /** A model is worse if its held-back errors are larger by so many standard errors. */
  private static final double SIGNIFICANT = 2;

  /** It still does as well if they are within this share, and its simulation within the next. */
  private static final double SLIGHTLY_WORSE = 0.1;

  private static final double SAME_SIMULATION = 0.02;

  /** What a further parameter may gain by chance, in −2 log likelihood. */
  static final double BY_CHANCE = 8;

  private final Samples samples;
  private final Fitter fitter;

  /** Holds the noise and the dead times with which the first guesses start. */
  private final Model blank;

  OrderSearch(Samples samples) {
    this.samples = samples;
    fitter = new Fitter(samples, true);
    Form form = new Form(List.of(), samples.inputs, samples.outputs, samples.stretches.size());
    // Noise that drifts slowly, with some white on top.
    double[] noise =
        IntStream.range(0, form.length(Form.Part.NOISE))
            .mapToDouble(j -> new double[] {-2, 0, -0.5, 0}[j % Form.NOISE_TERMS])
            .toArray();
    blank = new Model(form, new double[form.length()]).with(Form.Part.NOISE, noise);
  }

  /**
   * Returns the model of this order, or else of the best one, as fitted without the held-back
   * samples.
   */
  Model find(OptionalInt order) {
    List<Model> models = new ArrayList<>(List.of(firstOrder()));
    int most =
        order.orElse(Math.min(USUAL_ORDERS + 2 * (samples.outputs - 1), samples.length() / 15));
    while (models.size() < most
        && (order.isPresent()
            || models.size()
                < Math.max(choose(models).form().order(), samples.outputs) + FRUITLESS_ORDERS)) {
      Activity.report("fitting order " + (models.size() + 1));
      models.add(next(models.get(models.size() - 1)));
    }
    Activity.report("");
    return order.isPresent() ? models.get(most - 1) : choose(models);
  }

  /**
   * The errors have many minima in the dead times, so those are first tried over their whole range.
   */
  private Model firstOrder() {
    List<Model> guesses = new ArrayList<>();
    for (double lag = 2; lag < samples.length(); lag *= 8) {
      Model best = Guess.none(samples.outputs).plusLag(lag, 0).toModel(blank, false).orElseThrow();
      for (int q = 0; q < samples.inputs; q++) {
        best = bestDeadTime(best, q);
      }
      guesses.add(best);
    }
    Model lagging = best(guesses.stream());
    return withOrWithoutIntegrator(lagging);
  }

  private Model bestDeadTime(Model model, int q) {
    int[] index = {model.form().first(Form.Part.DEAD_TIMES) + q};
    return DoubleStream.iterate(
            0.25,
            steps -> steps < Math.min(Model.LONGEST_DEAD_TIME, samples.length() / 5.0),
            steps -> 1 + 1.25 * steps)
        .mapToObj(steps -> fitter.linear(model.with(index, new double[] {steps})))
        .min(Comparator.comparingDouble(fitter::loss))
        .orElseThrow();
  }

  /** A new pole may be what the last model took for dead time, so that is tried shorter too. */
  private Model next(Model last) {
    int order = last.form().order() + 1;
    boolean integrates = last.form().integrates();
    List<Model> guesses = new ArrayList<>();
    for (double share : new double[] {1, 0.6, 0}) {
      double[] deadTimes =
          Arrays.stream(last.deadTimes()).map(steps -> Math.max(0.25, share * steps)).toArray();
      Model like = last.with(Form.Part.DEAD_TIMES, deadTimes);
      double lag =
          share == 1
              ? samples.length() / 40.0
              : Math.max(0.7 + share, (1 - share) * last.deadTimes()[0]);
      int worst = indexOfMost(fitter.variances(last));
      fitted(Guess.of(last).plusLag(lag, worst), like, integrates).forEach(guesses::add);
      if (!samples.log.isStepFromRest()
          && (share == 1 || Arrays.stream(last.deadTimes()).anyMatch(steps -> steps > 1.5))) {
        Subspace subspace =
            new Subspace(
                samples, Arrays.stream(deadTimes).mapToInt(steps -> (int) steps).toArray());
        fitted(new Guess(subspace.a(order), subspace.c(order)), like, false).forEach(guesses::add);
      }
    }
    return withOrWithoutIntegrator(best(guesses.stream()));
  }

  private static int indexOfMost(double[] values) {
    return IntStream.range(0, values.length)
        .boxed()
        .max(Comparator.comparingDouble(i -> values[i]))
        .orElseThrow();
  }

  private Stream<Model> fitted(Guess guess, Model like, boolean integrates) {
    return guess.toModel(like, integrates).map(fitter::linear).stream();
  }

  /** Gives each a few steps, and the best the rest. */
  private Model best(Stream<Model> guesses) {
    return refined(least(guesses.map(guess -> refined(guess, FIRST_STEPS))), STEPS);
  }

  private Model withOrWithoutIntegrator(Model model) {
    Stream<Model> other = fitted(Guess.of(model), model, !model.form().integrates());
    return least(Stream.concat(Stream.of(model), other.map(guess -> refined(guess, STEPS / 3))));
  }

  private Model least(Stream<Model> models) {
    return models
        .min(Comparator.comparingDouble(model -> fitter.loss(model) + price(model)))
        .orElseThrow();
  }

  /**
   * Unless they clearly fit better, a lag that outlasts the log gives way to an integrator, and
   * that to a shorter lag.
   */
  private double price(Model model) {
    if (model.form().integrates()) {
      return BY_CHANCE;
    }
    boolean outlasts =
        model.plant().a().eig().getEigenvalues().stream()
            .anyMatch(pole -> pole.getMagnitude() * samples.length() < 1);
    return outlasts ? 2 * BY_CHANCE : 0;
  }

  private Model refined(Model model, int steps) {
    return fitter.refine(model, fitter.free(model.form()), steps);
  }

  private Model choose(List<Model> models) {
    Model best = models.stream().min(Comparator.comparingDouble(this::merit)).orElseThrow();
    return models.stream().filter(model -> doesAsWell(model, best)).findFirst().orElse(best);
  }

  /** −2 log likelihood of all samples, and a price for each parameter. */
  private double merit(Model model) {
    return fitter.loss(model)
        + heldBack().count() * heldBackLoss(model, samples)
        + BY_CHANCE / 2 * model.form().length();
  }

  /** The sum over the outputs of the logarithm of the mean square error. */
  static double heldBackLoss(Model model, Samples samples) {
    return Stream.of(model.predictionErrors(samples))
        .mapToDouble(errors -> 2 * Math.log(1e-5 + Samples.rms(samples.ofHeldBack(errors), 0)))
        .sum();
  }

  private IntStream heldBack() {
    return IntStream.range(0, samples.length()).filter(k -> samples.heldBack[k]);
  }

  private boolean doesAsWell(Model model, Model best) {
    double[][] own = model.predictionErrors(samples);
    double[][] least = best.predictionErrors(samples);
    double[] variances = fitter.variances(best);
    double[] excess =
        heldBack()
            .mapToDouble(
                k ->
                    IntStream.range(0, own.length)
                        .mapToDouble(
                            i -> (own[i][k] * own[i][k] - least[i][k] * least[i][k]) / variances[i])
                        .sum())
            .toArray();
    double mean = Samples.mean(excess);
    double[][] ownRun = model.simulate(samples.stretches);
    double[][] bestRun = best.simulate(samples.stretches);
    boolean sameRun =
        IntStream.range(0, own.length)
            .mapToObj(i -> Matrices.minus(ownRun[i], bestRun[i]))
            .allMatch(miss -> Samples.rms(miss, Samples.mean(miss)) < SAME_SIMULATION);
    double price = BY_CHANCE * (best.form().length() - model.form().length());
    boolean withinChance =
        mean <= SIGNIFICANT * Samples.rms(excess, mean) / Math.sqrt(excess.length)
            && fitter.loss(model) - fitter.loss(best) <= price;
    return withinChance || (mean < SLIGHTLY_WORSE && sameRun);
  }
}
