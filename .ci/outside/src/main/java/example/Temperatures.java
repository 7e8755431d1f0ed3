package example;

import static org.apache.spark.sql.functions.expr;

import dev.whittle.ml.GaussianProcess;
import dev.whittle.ml.GaussianProcessModel;
import java.io.IOException;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Fits, saves, loads and applies a model: Temperatures CSV MODEL. */
public final class Temperatures {
  private Temperatures() {}

  public static void main(String[] arguments) throws IOException {
    try (SparkSession spark =
        SparkSession.builder().master("local[2]").config("spark.ui.enabled", false).getOrCreate()) {
      Dataset<Row> rows =
          spark.read().option("header", true).option("inferSchema", true).csv(arguments[0]);
      new GaussianProcess().setValueCol("sst").setDegree(15).fit(rows).save(arguments[1]);
      Dataset<Row> predicted = GaussianProcessModel.load(arguments[1]).transform(rows);
      double rmse = predicted.select(expr("sqrt(avg(pow(mean - sst, 2)))")).first().getDouble(0);
      System.out.println("RMSE " + rmse);
      if (!(rmse < 1.5)) {
        throw new AssertionError("The model does not fit its own data.");
      }
    }
  }
}
