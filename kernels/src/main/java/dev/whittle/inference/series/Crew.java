package dev.whittle.inference.series;

import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;

/** Runs numbered jobs side by side, on this process's cores or on a cluster's. */
public interface Crew {
  /** This process's cores. */
  Crew LOCAL =
      new Crew() {
        @Override
        public <T extends Serializable> Shared<T> share(T value) {
          return new Shared<>() {
            @Override
            public <R extends Serializable> List<R> map(int count, Job<T, R> job) {
              return IntStream.range(0, count)
                  .parallel()
                  .mapToObj(index -> job.run(value, index))
                  .toList();
            }

            @Override
            public void close() {}
          };
        }
      };

  /**
   * One of some jobs.
   *
   * @param <T> what they all read
   * @param <R> what each gives
   */
  @FunctionalInterface
  interface Job<T, R> extends Serializable {
    R run(T shared, int index);
  }

  /**
   * A value that every worker has.
   *
   * @param <T> the value
   */
  interface Shared<T> extends AutoCloseable {
    /** The results of the jobs from 0 up to a count, in order. */
    <R extends Serializable> List<R> map(int count, Job<T, R> job);

    @Override
    void close();
  }

  /** Sends a value to the workers once, for any number of jobs. */
  <T extends Serializable> Shared<T> share(T value);
}
