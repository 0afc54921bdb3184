package dev.hunch.internal.rewrite;

import dev.hunch.internal.attempt.BodyKind;
import dev.hunch.internal.attempt.Kernels;
import dev.hunch.internal.rewrite.access.CallGraph;
import dev.hunch.internal.rewrite.access.Roots;
import dev.hunch.internal.rewrite.access.Sites;
import dev.hunch.internal.rewrite.emit.view.ViewRewriter;
import dev.hunch.internal.rewrite.read.BodyCode;
import dev.hunch.internal.rewrite.read.ClassFiles;
import dev.hunch.internal.rewrite.read.Declined;
import dev.hunch.internal.rewrite.read.Freshness;
import dev.hunch.internal.settings.Choice;
import dev.hunch.internal.settings.Settings;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Copies each class of body with a {@code Tx} once for the JVM. Thread-safe. */
public final class Specialiser {
  private record Key(BodyKind kind, Choice specialize) {}

  /** Held by the body's class, so that it goes when the user's class loader does. */
  private static final ClassValue<Map<Key, Preparation>> PREPARED =
      new ClassValue<>() {
        @Override
        protected Map<Key, Preparation> computeValue(Class<?> bodyClass) {
          return new ConcurrentHashMap<>(4);
        }
      };

  private Specialiser() {}

  /** Never fails: a body that cannot be copied keeps the ordinary kernels, and gets a reason. */
  public static Preparation prepare(Object body, BodyKind kind, Settings settings) {
    Map<Key, Preparation> prepared = PREPARED.get(body.getClass());
    Key key = new Key(kind, settings.specialize());
    Preparation preparation = prepared.get(key);
    if (preparation == null) {
      // No lock is held, as this loads classes. Two threads at worst do the same work.
      preparation = study(body, key);
      prepared.put(key, preparation);
    }
    return preparation;
  }

  private static Preparation study(Object body, Key key) {
    Roots roots = Roots.NONE;
    Sites sites = Sites.NONE;
    try {
      ClassFiles files = new ClassFiles();
      BodyCode code = BodyCode.find(body, key.kind(), files);
      CallGraph graph = new CallGraph(code.method(), files);
      roots = Roots.of(code, graph);
      sites = Sites.of(code, graph);
      Kernels copies = copy(code, graph, key);
      return new Preparation(copies, roots, sites, null);
    } catch (Declined | RuntimeException | LinkageError failure) {
      String why =
          failure instanceof Declined
              ? failure.getMessage()
              : "copying failed: " + failure.toString().lines().findFirst().orElse("");
      return new Preparation(null, roots, sites, why);
    }
  }

  private static Kernels copy(BodyCode code, CallGraph graph, Key key) throws Declined {
    if (key.specialize() == Choice.OFF) {
      throw new Declined("hunch.specialize is off");
    }
    ViewRewriter copies = new ViewRewriter(code, key.kind(), graph);
    if (key.specialize() == Choice.AUTO) {
      Freshness.require(copies.originals());
    }
    return copies.define();
  }
}
