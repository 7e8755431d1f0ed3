package dev.whittle.distributed;

import dev.whittle.distributed.shuffle.Addressed;
import dev.whittle.distributed.shuffle.Shuffle;
import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.apache.spark.Partitioner;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Row;
import scala.Tuple2;

/**
 * Takes rows to the tasks of their {@link Regions}, and their results back into the rows' own
 * order.
 */
final class Routing {
  private static final int BLOCK = 2048;

  private Routing() {}

  /** Where a row goes, and its place among all rows: its partition, and its number there. */
  private static final class Address implements Serializable, Comparable<Address> {
    private static final long serialVersionUID = 1L;

    final int destination;
    final int partition;
    final long number;

    Address(int destination, int partition, long number) {
      this.destination = destination;
      this.partition = partition;
      this.number = number;
    }

    Address homeward() {
      return new Address(partition, partition, number);
    }

    @Override
    public int compareTo(Address other) {
      return partition != other.partition
          ? Integer.compare(partition, other.partition)
          : Long.compare(number, other.number);
    }
  }

  private static Partitioner toDestination(int partitions) {
    return new Addressed<>(partitions, Address.class, address -> address.destination);
  }

  /** What {@link TargetBlocks#map} gives, with each region's rows in one task. */
  static JavaRDD<Row> map(
      JavaRDD<Row> rows,
      TargetBlocks blocks,
      Broadcast<Parcel<BlockFunction>> function,
      Broadcast<Parcel<Regions>> regions,
      int count) {
    JavaPairRDD<Address, Row> addressed =
        JavaPairRDD.fromJavaRDD(
            rows.mapPartitionsWithIndex(
                (partition, own) -> address(partition, own, blocks, regions.value().open()),
                false));
    JavaPairRDD<Address, Row> returning =
        Shuffle.ofRows(addressed, toDestination(count))
            .mapPartitionsToPair(
                own ->
                    TargetBlocks.inBlocks(
                        own,
                        blocks.capacity(),
                        block -> answer(block, blocks, function.value().open())));
    return Shuffle.ofRowsInOrder(returning, toDestination(Math.max(1, rows.getNumPartitions())))
        .values();
  }

  /** Addresses one partition's rows to their regions. */
  private static Iterator<Tuple2<Address, Row>> address(
      int partition, Iterator<Row> rows, TargetBlocks blocks, Regions regions) {
    AtomicLong number = new AtomicLong();
    return TargetBlocks.inBlocks(
        rows,
        BLOCK,
        block -> {
          int[] destinations = blocks.regionsOf(block, regions);
          return IntStream.range(0, block.size())
              .mapToObj(
                  i ->
                      new Tuple2<>(
                          new Address(destinations[i], partition, number.getAndIncrement()),
                          block.get(i)))
              .toList();
        });
  }

  /** The results of some rows, each addressed to the partition that it came from. */
  private static List<Tuple2<Address, Row>> answer(
      List<Tuple2<Address, Row>> block, TargetBlocks blocks, BlockFunction function) {
    List<Row> results = blocks.apply(block.stream().map(Tuple2::_2).toList(), function);
    return IntStream.range(0, block.size())
        .mapToObj(i -> new Tuple2<>(block.get(i)._1().homeward(), results.get(i)))
        .toList();
  }
}
