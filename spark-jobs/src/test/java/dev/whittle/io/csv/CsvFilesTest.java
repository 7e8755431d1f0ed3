package dev.whittle.io.csv;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.apache.spark.sql.functions.input_file_name;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.whittle.Fixtures;
import dev.whittle.io.input.InputFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CsvFilesTest {
  private final List<String> messages = new ArrayList<>();

  private Dataset<Row> read(SparkSession spark, Path... files) throws IOException {
    List<FileStatus> statuses = new ArrayList<>();
    for (Path file : files) {
      org.apache.hadoop.fs.Path path = new org.apache.hadoop.fs.Path(file.toUri());
      statuses.add(path.getFileSystem(new Configuration()).getFileStatus(path));
    }
    return CsvFiles.read(
        spark,
        new InputFiles(InputFiles.Format.CSV, statuses.get(0).getPath().getParent(), statuses),
        CsvOptions.DETECT,
        (level, text) -> messages.add(text));
  }

  @Test
  void matchesColumnsAcrossDialects(@TempDir Path folder) throws IOException {
    Path first = folder.resolve("a b.csv");
    Path second = folder.resolve("b.csv");
    Files.writeString(first, "lon,sst.day,ship\ndegrees_east,degree_C,\n1.5,20.25,A\n", UTF_8);
    Files.writeString(second, "\ufeffSST.day; LON\r\n1.021,5;2,5\r\n", UTF_16LE);
    Dataset<Row> table = read(Fixtures.spark(), first, second);
    assertThat(table.columns()).containsExactly("lon", "sst.day", "ship");
    assertThat(table.schema().apply(1).metadata().getString("units")).isEqualTo("degree_C");
    List<Row> rows = table.withColumn("file", input_file_name()).collectAsList();
    Cells cells = Cells.of(table.schema().apply(1));
    assertThat(rows).extracting(r -> cells.number(r.getString(1))).containsExactly(20.25, 1021.5);
    assertThat(rows).extracting(r -> r.getString(2)).containsExactly("A", null);
    assertThat(rows.get(1).getString(3)).endsWith("b.csv");
    assertThat(messages).hasSize(2).last().asString().contains("b.csv lacks", "ship");
    assertThat(table.select("`sst.day`").collectAsList())
        .extracting(r -> cells.number(r.getString(0)))
        .containsExactly(20.25, 1021.5);
  }

  @Test
  void splitsALargeFileAndNamesTheLineOfABadRow(@TempDir Path folder) throws IOException {
    SparkSession spark = Fixtures.spark().newSession();
    spark.conf().set("spark.sql.files.maxPartitionBytes", 5000);
    List<String> ids = IntStream.range(0, 2000).mapToObj(String::valueOf).toList();
    String text = "id,value\r\n" + String.join(",1.5\r\n", ids) + ",1.5\r\n";
    Dataset<Row> table = read(spark, Files.writeString(folder.resolve("big.csv"), text));
    assertThat(table.javaRDD().getNumPartitions()).isGreaterThan(3);
    assertThat(table.collectAsList()).extracting(r -> r.getString(0)).isEqualTo(ids);

    Dataset<Row> bad = read(spark, Files.writeString(folder.resolve("bad.csv"), text + "7\r\n"));
    assertThatThrownBy(bad::count).hasMessageContaining("bad.csv, line 2002 has 1 field(s)");
  }
}
