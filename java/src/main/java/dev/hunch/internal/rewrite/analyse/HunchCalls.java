package dev.hunch.internal.rewrite.analyse;

import dev.hunch.Report;
import dev.hunch.Scratch;
import dev.hunch.Tx;
import dev.hunch.internal.buffer.chunk.ModelSupport;
import dev.hunch.internal.memory.HunchArrays;
import dev.hunch.internal.rewrite.analyse.Source.Shared;
import dev.hunch.internal.rewrite.footprint.Access;
import dev.hunch.internal.rewrite.footprint.Path;
import dev.hunch.internal.rewrite.footprint.Segments;
import dev.hunch.internal.rewrite.footprint.Term;
import dev.hunch.internal.rewrite.read.ClassFiles;
import dev.hunch.internal.rewrite.read.Declined;
import dev.hunch.internal.rewrite.read.MethodCode;
import dev.hunch.internal.rewrite.read.Place;
import java.lang.classfile.TypeKind;
import java.lang.constant.ClassDesc;
import java.lang.constant.ConstantDescs;
import java.lang.constant.MethodTypeDesc;
import java.lang.reflect.Field;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Analyses calls of Hunch's own API. Each method returns the call's result, or null if the call is
 * a barrier or never returns.
 */
final class HunchCalls {
  private final Analysis analysis;
  private final Heap heap;
  private final SegmentCalls segments;
  private final ViewCalls views;

  /** The models, by the method and position of the call, so that each pass finds the same code. */
  private final Map<List<Object>, MethodCode> models = new HashMap<>();

  HunchCalls(Analysis analysis, SegmentCalls segments) {
    this.analysis = analysis;
    this.heap = analysis.heap;
    this.segments = segments;
    this.views = new ViewCalls(analysis);
  }

  /**
   * Whether a class is part of the API. The interfaces of bodies are not: their code is the user's.
   */
  static boolean serves(Class<?> owner) {
    return (owner.getPackageName().equals("dev.hunch") || owner == ModelSupport.class)
        && !owner.isArray()
        && !ClassFiles.isUserClass(owner)
        && (!owner.isInterface() || owner == Tx.class);
  }

  @Nullable Value invoke(Invocation call) throws Declined {
    Class<?> owner = call.owner();
    if (call.name().equals("length") || call.name().equals("intLength")) {
      call.site().mayThrow();
      return Value.any(call.resultKind());
    }
    if (!analysis.kind.hasTx) {
      return HunchArrays.isHolder(owner) ? accessInPlace(call) : refuse(call);
    }
    if (owner == Report.class) {
      return call.resultKind() == TypeKind.REFERENCE
          ? Value.IMMUTABLE
          : Value.any(call.resultKind());
    }
    if (call.name().equals("shared")) {
      return Value.IMMUTABLE;
    }
    if (analysis.throughViews) {
      return isScratch(call) ? supply(call, call.site()) : views.invoke(call);
    }
    return owner == ModelSupport.class ? support(call) : invokeWithTx(call);
  }

  private static boolean isScratch(Invocation call) {
    return call.owner() == Scratch.class && call.name().equals("get");
  }

  private @Nullable Value invokeWithTx(Invocation call) throws Declined {
    Class<?> owner = call.owner();
    Site site = call.site();
    Value tx = owner == Tx.class ? call.receiver() : call.takesTx() ? call.parameter(0) : Value.TX;
    for (Source source : tx.sources()) {
      if (source == Source.Other.NULL) {
        site.mayThrow();
      } else if (source != Source.Other.TX) {
        return site.barrier("uses a Tx that may not be its own");
      }
    }
    if (HunchArrays.isHolder(owner)) {
      if (call.name().startsWith("copy") || call.name().startsWith("fill")) {
        call.mayAllocate();
      }
      return AccessorModel.serves(call) ? follow(call) : accessInPlace(call);
    }
    if (isScratch(call)) {
      return scratchOf(call);
    }
    return switch (call.name()) {
      case "stopAfterThis" -> {
        site.found().stops = true;
        yield Value.NONE;
      }
      case "onCommit", "free" -> defer(call);
      case "malloc" -> follow(call);
      case "irrevocable" -> site.barrier("calls irrevocable");
      case "memory" -> {
        site.use(call.receiver(), Object.class);
        yield call.receiver();
      }
      default -> {
        call.mayAllocate();
        yield NestingModel.serves(call) ? follow(call) : refuse(call);
      }
    };
  }

  private static Value defer(Invocation call) {
    var _ = call.site().needsCopy("calls " + call.name() + ", which must take effect in order");
    call.site().found().defersEffects = true;
    return Value.any(call.resultKind());
  }

  /** Follows the {@link Model} of a call. */
  private @Nullable Value follow(Invocation call) throws Declined {
    Place place = Objects.requireNonNull(call.site().place());
    List<Object> key = List.of(place.method(), place.position());
    MethodCode model = models.get(key);
    if (model == null) {
      Model written =
          call.name().equals("malloc")
              ? new MallocModel(call)
              : HunchArrays.isHolder(call.owner())
                  ? new AccessorModel(call)
                  : new NestingModel(call);
      model = written.in(place.method().owner());
      models.put(key, model);
    }
    return analysis.enter(model, call.arguments(), call.site());
  }

  private static Value support(Invocation call) {
    return switch (call.name()) {
      case "segmentOf" -> {
        call.site().step().isInModel = true;
        call.site().use(call.parameter(0), Object.class);
        yield segmentOf(call.parameter(0));
      }
      case "malloc" -> defer(call);
      case "tx" -> Value.TX;
      case "report" -> {
        call.site().mayThrow();
        yield Value.IMMUTABLE;
      }
      // The other checks need no record: a bad index also makes the access throw, and a loop with a
      // bad range reaches "report", which may throw.
      default -> Value.any(call.resultKind());
    };
  }

  private static Value segmentOf(Value array) {
    Value segment = Value.NONE;
    for (Source source : array.sources()) {
      if (source instanceof Shared(Path path)) {
        segment = segment.or(Value.at(path.then(Path.Inside.HUNCH_ARRAY)));
      }
    }
    return segment;
  }

  private static @Nullable Value refuse(Invocation call) {
    return call.owner().getSimpleName().equals("Hunch")
        ? call.site().barrier("starts a loop or an atomic block of its own")
        : call.unknown();
  }

  /** An accessor without a {@code Tx} reaches the array's segment directly. */
  private @Nullable Value accessInPlace(Invocation call) {
    boolean writes = call.name().equals("set");
    int count = call.type().parameterCount();
    if (writes ? count != 2 : !(call.name().equals("get") && count == 1)) {
      return call.unknown();
    }
    call.site().use(call.receiver(), call.owner());
    TypeKind cell = writes ? TypeKind.from(call.type().parameterType(1)) : call.resultKind();
    Term width = Term.of(Segments.widthOf(cell));
    for (Source source : call.receiver().sources()) {
      if (source instanceof Shared(Path path)) {
        Value segment = Value.at(path.then(Path.Inside.HUNCH_ARRAY));
        segments.touch(segment, call.term(0).times(width), width, writes, null, call.site());
      }
    }
    return Value.any(call.resultKind());
  }

  /**
   * Treats a scratch object as one that the iteration has made. Its supplier is not copied, and may
   * have run long ago, so it must write no shared memory and read no reference that can change.
   */
  private @Nullable Value scratchOf(Invocation call) throws Declined {
    Step supplier = new Step(call.site().place());
    Value made = supply(call, new Site(supplier, call.site().found()));
    boolean isPure = made != null && made.isOwn() && !supplier.reachesBarrier();
    for (Trace trace : supplier.reachedTraces()) {
      for (Step step : trace.steps()) {
        isPure &= step.writes.shared.isEmpty() && !trace.recurses();
        for (Access read : step.reads.shared) {
          isPure &= !read.target().mayHoldReferences();
        }
      }
    }
    call.site().mayThrow();
    call.site().found().usesScratch = true;
    return isPure
        ? made
        : call.site().barrier("uses a Scratch whose supplier does more than make an object");
  }

  /** Analyses the supplier of a {@code Scratch}, and returns what that supplies. */
  private @Nullable Value supply(Invocation call, Site site) throws Declined {
    ClassDesc supplierType = ClassDesc.of(Supplier.class.getName());
    Field field =
        Objects.requireNonNull(ClassFiles.fieldOf(Scratch.class, "supplier", supplierType));
    Value supplier = heap.loadField(call.receiver(), field, "a scratch object", site);
    MethodTypeDesc get = MethodTypeDesc.of(ConstantDescs.CD_Object);
    return analysis.calls.invoke(
        new Invocation(site, Supplier.class, "get", get, List.of(supplier)), false);
  }
}
