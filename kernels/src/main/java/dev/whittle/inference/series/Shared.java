package dev.whittle.inference.series;

import java.io.Serializable;
import java.util.List;

/**
 * A value that every worker of a {@link Crew} has.
 *
 * @param <T> the value
 */
public interface Shared<T> {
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
   * What a worker derives from a value, cheaply enough to do so for each job.
   *
   * @param <T> the value
   * @param <U> what is derived
   */
  @FunctionalInterface
  interface View<T, U> extends Serializable {
    U of(T shared);
  }

  /** This process's own copy. */
  T value();

  /** The results of the jobs from 0 up to a count, in order. */
  <R extends Serializable> List<R> map(int count, Job<T, R> job);

  /** A view of the value, for which nothing more is sent. */
  default <U> Shared<U> as(View<T, U> view) {
    Shared<T> whole = this;
    return new Shared<>() {
      @Override
      public U value() {
        return view.of(whole.value());
      }

      @Override
      public <R extends Serializable> List<R> map(int count, Job<U, R> job) {
        return whole.map(count, through(view, job));
      }
    };
  }

  /** Static, so that the job carries nothing else with it. */
  private static <T, U, R> Job<T, R> through(View<T, U> view, Job<U, R> job) {
    return (shared, index) -> job.run(view.of(shared), index);
  }
}
