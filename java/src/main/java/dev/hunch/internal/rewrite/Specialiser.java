package dev.hunch.internal.rewrite;

import dev.hunch.internal.attempt.BodyKind;
import dev.hunch.internal.attempt.Kernels;
import dev.hunch.internal.rewrite.emit.view.ViewRewriter;
import dev.hunch.internal.rewrite.flow.ArrayPlaces;
import dev.hunch.internal.rewrite.flow.CallGraph;
import dev.hunch.internal.rewrite.flow.Roots;
import dev.hunch.internal.rewrite.read.BodyCode;
import dev.hunch.internal.rewrite.read.ClassFileCheck;
import dev.hunch.internal.rewrite.read.ClassFiles;
import dev.hunch.internal.rewrite.read.Declined;
import dev.hunch.internal.settings.Choice;
import dev.hunch.internal.settings.Settings;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Makes the copies of a body with a {@code Tx} that run in place or through views, once for each
 * class of body. Thread-safe.
 */
public final class Specialiser {
  /** Stored with the body's class, so that it does not keep the user's class loader alive. */
  private static final ClassValue<Map<List<Enum<?>>, Preparation>> PREPARED =
      new ClassValue<>() {
        @Override
        protected Map<List<Enum<?>>, Preparation> computeValue(Class<?> bodyClass) {
          return new ConcurrentHashMap<>(4);
        }
      };

  private Specialiser() {}

  /** Never throws: a body that cannot be copied keeps the shared kernels, and gets a reason. */
  public static Preparation prepare(Object body, BodyKind kind, Settings settings) {
    Map<List<Enum<?>>, Preparation> prepared = PREPARED.get(body.getClass());
    List<Enum<?>> key = List.of(kind, settings.specialize());
    Preparation preparation = prepared.get(key);
    if (preparation == null) {
      // This loads classes, so it holds no lock. At worst two threads do the same work.
      preparation = specialise(body, kind, settings.specialize());
      prepared.put(key, preparation);
    }
    return preparation;
  }

  private static Preparation specialise(Object body, BodyKind kind, Choice specialize) {
    Roots roots = Roots.NONE;
    ArrayPlaces sites = ArrayPlaces.NONE;
    try {
      ClassFiles files = new ClassFiles();
      BodyCode code = BodyCode.find(body, kind, files);
      CallGraph graph = new CallGraph(code.method(), files);
      roots = Roots.of(code, graph);
      sites = ArrayPlaces.of(code, graph);
      Kernels copies = copy(code, graph, files, kind, specialize);
      return new Preparation(copies, roots, sites, null);
    } catch (Declined | RuntimeException | LinkageError failure) {
      String why =
          failure instanceof Declined
              ? failure.getMessage()
              : "copying failed: " + failure.toString().lines().findFirst().orElse("");
      return new Preparation(null, roots, sites, why);
    }
  }

  private static Kernels copy(
      BodyCode code, CallGraph graph, ClassFiles files, BodyKind kind, Choice specialize)
      throws Declined {
    if (specialize == Choice.OFF) {
      throw new Declined("hunch.specialize is off");
    }
    ViewRewriter copies = new ViewRewriter(code, kind, graph);
    if (specialize == Choice.AUTO) {
      ClassFileCheck.require(files);
    }
    return copies.define();
  }
}
