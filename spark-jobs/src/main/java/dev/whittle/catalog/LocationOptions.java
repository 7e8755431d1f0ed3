package dev.whittle.catalog;

import dev.whittle.option.Option;

/** The columns that locate a row. */
public final class LocationOptions {

  public static final Option<String> LON =
      Option.column("lon").otherwise("a usual name").help("Longitudes, in degrees.");

  public static final Option<String> LAT =
      Option.column("lat").otherwise("a usual name").help("Latitudes, in degrees.");

  public static final Option<String> NODE =
      Option.column("node").help("Node ids, or a mesh's vertices from 0.");

  public static final Option<String> SOURCE =
      Option.column("source").help("The node at one end of a road segment.");

  public static final Option<String> TARGET =
      Option.column("target").help("The node at its other end.");

  public static final Option<String> EDGE =
      Option.column("edge").help("Segments, by the edge list's ids.");

  public static final Option<String> KEY =
      Option.column("key").help("On a directed graph, which of the roads from source to target.");

  public static final Option<String> WAY =
      Option.column("way")
          .help("OpenStreetMap way ids. Beside a position, they say which road it is on.");

  public static final Option<String> COORDINATES =
      Option.column("coordinates")
          .otherwise("x1,x2,... or x,y,z")
          .help("A point's columns with commas between, or one column of arrays.");

  public static final Option<String> BEARING =
      Option.column("bearing")
          .help(
              "Degrees east of north: a probe's heading on a graph, or the direction of a vector"
                  + " field's value.");

  private LocationOptions() {}
}
