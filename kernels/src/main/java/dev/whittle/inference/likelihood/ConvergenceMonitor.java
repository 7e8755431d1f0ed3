package dev.whittle.inference.likelihood;

import static dev.whittle.linalg.DoubleArrays.dot;

import java.util.List;
import java.util.Map;

/**
 * Watches the beliefs at a sample of rows from one pass to the next. It says when they have
 * settled, and shortens the steps while they swing. Not thread-safe.
 */
public final class ConvergenceMonitor {
  /** The root mean square move of a full step, in posterior standard deviations. */
  private static final double TOLERANCE = 0.02;

  /** A move of this share of a site's own sd counts as one posterior sd, however many the rows. */
  private static final double FINEST = 0.01;

  /** Moves below this hardly change what is learnt, or predicted. */
  private static final double NEARLY = 0.1;

  /** After this many passes, nearly settled is enough. */
  private static final int PATIENCE = 25;

  private static final double SHORTEST = 0.05;

  private final double longest;
  private List<Belief> before = List.of();
  private double[] lastMove = new double[0];
  private Map<String, Double> parametersBefore = Map.of();
  private int passes;
  private double rate = 1;
  private double distance = Double.POSITIVE_INFINITY;

  /** Watches steps of at most this share of a full one. */
  public ConvergenceMonitor(double longest) {
    this.longest = longest;
  }

  /** The share of the next step to take. */
  public double rate() {
    return rate;
  }

  public boolean isNearlySettled() {
    return distance < NEARLY;
  }

  public boolean isSettled() {
    return distance < (passes > PATIENCE ? NEARLY : TOLERANCE);
  }

  /**
   * Takes the beliefs after a pass, with their sites, whose weights say which rows matter, and the
   * parameters of the errors.
   */
  public void see(List<Belief> beliefs, List<Site> sites, Map<String, Double> parameters) {
    if (!before.isEmpty()) {
      int fields = beliefs.get(0).means().length;
      double[] move = new double[2 * fields * beliefs.size()];
      double doubt = 0;
      for (int i = 0, at = 0; i < beliefs.size(); i++) {
        Belief now = beliefs.get(i);
        for (int c = 0; c < fields; c++) {
          double precision = sites.get(i).weights()[c] / now.noise();
          double scale = Math.sqrt(precision) / rate;
          move[at++] = scale * (now.means()[c] - before.get(i).means()[c]);
          move[at++] =
              scale * (Math.sqrt(now.variances()[c]) - Math.sqrt(before.get(i).variances()[c]));
          doubt += Math.min(1, precision * now.variances()[c]) + FINEST * FINEST;
        }
      }
      distance = Math.sqrt(dot(move, move) / doubt);
      for (Map.Entry<String, Double> parameter : parameters.entrySet()) {
        double last = parametersBefore.getOrDefault(parameter.getKey(), parameter.getValue());
        distance = Math.max(distance, Math.abs(Math.log(parameter.getValue() / last)) / 2);
      }
      if (lastMove.length > 0) {
        adapt(move);
      }
      lastMove = move;
    }
    rate = Math.min(rate, longest);
    before = beliefs;
    parametersBefore = parameters;
    passes++;
  }

  /**
   * Moves that keep their direction allow longer steps. Those that turn, and do not shrink, forbid
   * them.
   */
  private void adapt(double[] move) {
    double growth = Math.sqrt(dot(move, move) / dot(lastMove, lastMove));
    double cosine = dot(move, lastMove) / dot(lastMove, lastMove) / growth;
    if (cosine < 0 && growth > 0.7) {
      rate = Math.max(SHORTEST, rate / (1.25 - cosine / 2));
    } else if (cosine > 0.7) {
      rate *= 1.15;
    }
  }
}
