package dev.whittle.catalog;

import dev.whittle.option.OptionGroup;
import java.util.List;

/**
 * The shared options by topic. A new constant in one of these classes joins its group by itself.
 */
public final class Catalog {
  public static final OptionGroup OBSERVATION =
      OptionGroup.declaredIn(ObservationOptions.class, "What was observed");
  public static final OptionGroup LOCATION =
      OptionGroup.declaredIn(LocationOptions.class, "Where a row lies");
  public static final OptionGroup SPACE = OptionGroup.declaredIn(SpaceOptions.class, "The space");
  public static final OptionGroup BASIS =
      OptionGroup.declaredIn(BasisOptions.class, "Resolution and basis");
  public static final OptionGroup KERNEL =
      OptionGroup.declaredIn(KernelOptions.class, "Hyperparameters, which are held fixed if given");
  public static final OptionGroup TREND = OptionGroup.declaredIn(TrendOptions.class, "The trend");
  public static final OptionGroup BLEND =
      OptionGroup.declaredIn(BlendOptions.class, "Blending on the globe");

  public static final OptionGroup LIKELIHOOD =
      OptionGroup.declaredIn(LikelihoodOptions.class, "The likelihood");
  public static final OptionGroup SOLVER =
      OptionGroup.declaredIn(SolverOptions.class, "The solvers");
  public static final OptionGroup ROWS =
      OptionGroup.declaredIn(RowOptions.class, "Which rows are used");
  public static final OptionGroup FILES =
      OptionGroup.declaredIn(FileOptions.class, "Reading files");
  public static final OptionGroup PREDICTION =
      OptionGroup.declaredIn(PredictionOptions.class, "Results");

  /** Everything that says how a table is fitted. */
  public static final List<OptionGroup> FIT =
      List.of(OBSERVATION, LOCATION, SPACE, BASIS, KERNEL, TREND, BLEND, LIKELIHOOD, SOLVER, ROWS);

  private Catalog() {}
}
