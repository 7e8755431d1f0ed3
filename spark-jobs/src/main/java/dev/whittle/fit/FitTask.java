package dev.whittle.fit;

import dev.whittle.Progress;
import dev.whittle.design.BoundTable;
import dev.whittle.design.Design;
import dev.whittle.distributed.Rows;
import dev.whittle.inference.Learning;
import dev.whittle.inference.Parameter;
import dev.whittle.solver.Settings;
import dev.whittle.solver.Solver;

/** One fit's observations, and what is asked of it. */
public record FitTask(Rows rows, Design design, Settings settings, Solver.Request request) {

  public static FitTask of(BoundTable table, Settings settings, Progress progress) {
    Design design = table.design();
    Learning learning =
        design
            .heldNoise(settings)
            .map(noise -> settings.learning().holding(Parameter.NOISE, noise))
            .orElse(settings.learning());
    return new FitTask(
        table
            .observations(design.isIterated(settings))
            .reviewed(new RowReview(table, settings)::ofValues),
        design,
        settings,
        new Solver.Request(learning, design.terms(), progress));
  }

  /** The task of a new model, whose kernel has only these rows to go by. */
  public static FitTask first(BoundTable table, Settings settings, Progress progress) {
    FitTask task = of(table, settings, progress);
    return new FitTask(
        task.rows.reviewed(new RowReview(table, settings)::ofPlaces),
        task.design,
        settings,
        task.request);
  }

  boolean isIterated() {
    return design.isIterated(settings);
  }
}
