package dev.whittle.draw;

/**
 * A line or a dot on a map.
 *
 * @param course longitudes and latitudes in turn: one pair for a dot
 * @param width as a multiple of the map's usual width of a line
 * @param isBeside whether it is drawn to the right of its course, as one direction of a road is
 * @param first the place whose value it shows at its start, or −1 for a dot that marks data
 * @param last the same at its end
 */
public record Mark(double[] course, float width, boolean isBeside, int first, int last) {}
