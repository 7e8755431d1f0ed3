package dev.whittle.space.graph;

/**
 * A symmetric matrix in compressed rows, with both triangles. Row i lies between offsets[i] and
 * offsets[i + 1], in ascending columns. The arrays belong to the caller.
 */
public record Csr(int[] offsets, int[] columns, double[] values) {}
