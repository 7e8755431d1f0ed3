package dev.whittle.inference.series;

import java.io.Serializable;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Runs numbered jobs side by side, on this process's cores or on a cluster's. */
public interface Crew {
  /** This process's cores. */
  Crew LOCAL =
      new Crew() {
        @Override
        public <T extends Serializable, R> R with(T value, Function<Shared<T>, R> work) {
          return work.apply(
              new Shared<>() {
                @Override
                public T value() {
                  return value;
                }

                @Override
                public <S extends Serializable> List<S> map(int count, Job<T, S> job) {
                  return IntStream.range(0, count)
                      .parallel()
                      .mapToObj(index -> job.run(value, index))
                      .toList();
                }
              });
        }
      };

  /** Sends a value to the workers once, and keeps it there for the length of some work. */
  <T extends Serializable, R> R with(T value, Function<Shared<T>, R> work);
}
