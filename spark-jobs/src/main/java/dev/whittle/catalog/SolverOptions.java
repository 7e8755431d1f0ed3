package dev.whittle.catalog;

import dev.whittle.option.Option;
import dev.whittle.option.OptionType;
import dev.whittle.option.Scope;

/** The settings of the solvers, which seldom need changing. */
public final class SolverOptions {

  public static final Option<Boolean> STATIONARY =
      Option.flag("stationary")
          .usedBy(Scope.VARYING)
          .stored()
          .help("At full resolution, one kernel and one variance everywhere.");

  public static final Option<Integer> NEIGHBOURS =
      Option.of("neighbours", "K", OptionType.whole(4, 4096))
          .otherwise("30 to 50, the more the fewer the cells")
          .usedBy(Scope.NEIGHBOURS)
          .stored()
          .help("At full resolution, how many nearby cells and knots each is conditioned on.");

  public static final Option<Integer> CELLS =
      Option.of("cells", "N", OptionType.whole(100, 100_000_000))
          .otherwise("as many as the noise makes worthwhile")
          .usedBy(Scope.NEIGHBOURS)
          .stored()
          .help("At full resolution, the most cells to average rows into.");

  public static final Option<Integer> TIME_RANK =
      Option.of("time-rank", "K", OptionType.atLeast(1))
          .otherwise("16 functions, or the data's own steps")
          .usedBy(Scope.TIME_STEPS)
          .stored()
          .help("The functions of time, or at full resolution the most steps.");

  public static final Option<SolverChoice> SOLVER =
      Option.of("solver", "KIND", OptionType.choice(SolverChoice.class))
          .orElse("auto")
          .usedBy(Scope.NORMAL_EQUATIONS)
          .help("Where a reduced-rank model is solved; auto goes by memory.");

  public static final Option<Integer> INDUCING =
      Option.of("inducing", "M", OptionType.whole(1, 20_000))
          .stored()
          .help("Approximate the model by this many inducing points.");

  public static final Option<Integer> BATCH_SIZE =
      Option.of("batch-size", "ROWS", OptionType.atLeast(1))
          .otherwise("every row")
          .stored()
          .help("Take each variational step on a random batch.");

  public static final Option<Integer> STEPS =
      Option.of("steps", "K", OptionType.atLeast(1))
          .otherwise("100 passes")
          .usedBy(Scope.VARIATIONAL)
          .stored()
          .help("The most variational steps.");

  private SolverOptions() {}
}
