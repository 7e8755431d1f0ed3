package dev.whittle.inference;

import java.util.List;

/**
 * The fields' posteriors at some values, and where learning would go from there.
 *
 * @param onward has one evaluation if the move is not worth making, and else two
 */
public record Stride(List<Posterior> posteriors, Optimum here, Optimum onward) {}
