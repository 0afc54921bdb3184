package dev.hunch.bench.model;

import java.util.Comparator;
import java.util.List;

/** What the model makes of one workload. */
public final class Forecast {
  private final List<Trace> traces;
  private final double plain;
  private final double handOff;

  /** A modelled speed-up over the plain loop, and what limits it. */
  public record Prediction(int cores, double speedUp, Limit limit) {}

  Forecast(List<Trace> traces, double plain, double handOff) {
    this.traces = traces;
    this.plain = plain;
    this.handOff = handOff;
  }

  /** The measurements at the chunk size that the engine chose on two threads. */
  public Trace costs() {
    return traces.getFirst();
  }

  /** Takes the best of the traced chunk sizes, as the engine would by tuning. */
  public Prediction on(int cores) {
    Timeline best =
        traces.stream()
            .map(trace -> simulate(trace, cores))
            .min(Comparator.comparingDouble(Timeline::nanos))
            .orElseThrow();
    return new Prediction(cores, plain / best.nanos(), best.limit(cores));
  }

  private Timeline simulate(Trace trace, int cores) {
    Timeline run = new Timeline();
    run.spend(Limit.SEQUENTIAL, trace.sequential);
    run.keep(trace.sequential);
    for (List<Chunk> call : trace.calls) {
      Timeline loop = WindowModel.simulate(call, cores, handOff);
      double alone = call.stream().mapToDouble(chunk -> chunk.inPlace).sum();
      run.append(loop, Math.min(loop.nanos(), alone));
    }
    return run;
  }
}
