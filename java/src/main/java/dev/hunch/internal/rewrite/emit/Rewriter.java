package dev.hunch.internal.rewrite.emit;

import static java.lang.constant.ConstantDescs.CD_Object;

import dev.hunch.internal.attempt.BodyKind;
import dev.hunch.internal.buffer.chunk.AccessLog;
import dev.hunch.internal.buffer.chunk.AccessSite;
import dev.hunch.internal.buffer.chunk.Copy;
import dev.hunch.internal.buffer.chunk.RewrittenBody;
import dev.hunch.internal.rewrite.analyse.Trace;
import dev.hunch.internal.rewrite.plan.Case;
import dev.hunch.internal.rewrite.plan.Plan;
import dev.hunch.internal.rewrite.plan.Variant;
import dev.hunch.internal.rewrite.read.Declined;
import java.lang.constant.MethodTypeDesc;
import java.lang.reflect.Constructor;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Defines the copy of one body. For one thread, and one use. */
public final class Rewriter {
  final Plan plan;
  final Variant variant;
  final Sites sites = new Sites();

  /** The generated classes, by the host of their nest. */
  private final Map<Class<?>, NestClass> classes = new LinkedHashMap<>();

  private final Map<Trace, MethodRewriter> methods = new LinkedHashMap<>();

  private Rewriter(Plan plan, Variant variant) {
    this.variant = variant;
    this.plan = plan;
  }

  public static Copy rewrite(Plan plan, BodyKind kind, Variant variant) throws Declined {
    try {
      return new Rewriter(plan, variant).define(kind);
    } catch (ReflectiveOperationException | LinkageError | IllegalArgumentException refused) {
      throw new Declined(
          "the JVM refused its copy: " + refused.toString().lines().findFirst().orElse(""),
          refused);
    }
  }

  private Copy define(BodyKind kind) throws Declined, ReflectiveOperationException {
    Case first = plan.dispatches.casesOf(plan.call).getFirst();
    if (first.copy() == null) {
      throw new Declined(Objects.requireNonNull(first.barrier()));
    }
    for (Trace trace : plan.copies()) {
      methods.put(trace, new MethodRewriter(this, trace, homeOf(trace.method.owner())));
    }
    for (MethodRewriter method : methods.values()) {
      method.declareSites();
    }
    if (variant.isWriteOnly(plan.groups.of(plan.call.reads))) {
      throw new Declined("every iteration reads its item");
    }
    NestClass main = copyOf(first.copy()).home;
    int itemSite = BulkSite.siteOf(plan.call.reads, false, plan.groups, main, sites);
    if (sites.all.size() > AccessLog.MAX_SITES) {
      throw new Declined("it accesses the memory that it writes in too many places");
    }
    MethodTypeDesc run =
        MethodTypeDesc.ofDescriptor(kind.descriptor).insertParameterTypes(0, CD_Object);
    Routine iteration = TypeSwitch.declare(this, main, plan.call, run);
    boolean hidesWrites = plan.groups.isStepwise && sites.hasFilter();
    Class<?> entry = main.define(new EntryPoints(kind, iteration, sites, hidesWrites, itemSite));
    for (NestClass other : classes.values()) {
      if (!other.equals(main)) {
        var _ = other.define(null);
      }
    }
    for (NestClass each : classes.values()) {
      each.link();
    }
    Constructor<?> constructor = entry.getDeclaredConstructor();
    constructor.setAccessible(true);
    return new Copy(
        (RewrittenBody) constructor.newInstance(),
        sites.all.toArray(new AccessSite[0]),
        sites.format(),
        List.copyOf(sites.barriers),
        sites.cached.size(),
        sites.workArrays(),
        List.copyOf(sites.partials),
        sites.pendingRanges,
        plan.groups.isStepwise,
        kind.hasTx);
  }

  private NestClass homeOf(Class<?> original) throws Declined {
    NestClass home = classes.get(original.getNestHost());
    if (home == null) {
      home = new NestClass(original);
      classes.put(original.getNestHost(), home);
    }
    return home;
  }

  Routine copyOf(Trace trace) {
    return Objects.requireNonNull(methods.get(plan.copyFor(trace))).copy;
  }
}
