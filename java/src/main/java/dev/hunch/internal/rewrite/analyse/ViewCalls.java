package dev.hunch.internal.rewrite.analyse;

import dev.hunch.Tx;
import dev.hunch.TxHeap;
import dev.hunch.internal.memory.HunchArrays;
import dev.hunch.internal.rewrite.analyse.Source.Shared;
import dev.hunch.internal.rewrite.analyse.Source.Slice;
import dev.hunch.internal.rewrite.footprint.Access.Kind;
import dev.hunch.internal.rewrite.footprint.Access.Target;
import dev.hunch.internal.rewrite.footprint.Path;
import dev.hunch.internal.rewrite.read.Declined;
import java.lang.classfile.TypeKind;
import java.lang.constant.MethodTypeDesc;
import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Analyses calls of Hunch's API by a body that runs through views, where each accessor tracks its
 * own access. Each method returns the call's result, or null if the analysis stops at the call.
 */
final class ViewCalls {
  private static final Set<String> READS = Set.of("get", "copyTo", "copyUntrackedTo", "toArray");

  private final Analysis analysis;
  private final Heap heap;

  ViewCalls(Analysis analysis) {
    this.analysis = analysis;
    this.heap = analysis.heap;
  }

  /**
   * Whether a call lets Hunch stop an attempt that runs ahead, as every accessor of a cell does.
   */
  static boolean polls(Invocation call) {
    return HunchCalls.serves(call.owner())
        && HunchArrays.isHolder(call.owner())
        && call.hasReceiver()
        && call.type().parameterCount() > 0;
  }

  @Nullable Value invoke(Invocation call) throws Declined {
    Class<?> owner = call.owner();
    if (!isOnOneCell(call) && !call.name().equals("memory")) {
      call.mayAllocate();
    }
    if (owner == TxHeap.class || HunchArrays.isHolder(owner)) {
      return call.hasReceiver() ? access(call) : make(call);
    }
    return owner == Tx.class ? invokeOnTx(call) : runInner(call);
  }

  private static boolean isOnOneCell(Invocation call) {
    return polls(call) && !call.name().startsWith("copy") && !call.name().startsWith("fill");
  }

  private @Nullable Value invokeOnTx(Invocation call) throws Declined {
    return switch (call.name()) {
      case "stopAfterThis", "onCommit" -> Value.NONE;
      case "irrevocable" -> {
        call.site().found().hasIrrevocable = true;
        yield null;
      }
      case "inOrder" -> {
        analysis.forks++;
        Value first = run(call, 0);
        // The second block may be forked even if the first never returns.
        Value second = run(call, 1);
        analysis.forks--;
        yield first == null ? null : second;
      }
      default -> call.unknown();
    };
  }

  /** Analyses a loop or an atomic block inside a body, which runs in place as part of that body. */
  private @Nullable Value runInner(Invocation call) throws Declined {
    String name = call.name();
    int count = call.type().parameterCount();
    boolean isLoop = name.startsWith("for") || name.equals("repeat");
    if (!isLoop && !name.startsWith("atomically") && !name.equals("speculate")) {
      return call.unknown();
    }
    Value result = run(call, count - 1);
    // A loop may be empty, and so return although its body does not.
    return isLoop || name.equals("speculate") ? Value.IMMUTABLE : result;
  }

  /** Follows the {@code run} of a body that is one of a call's parameters. */
  private @Nullable Value run(Invocation call, int parameter) throws Declined {
    Class<?> type = Analysis.load(Tx.class, call.type().parameterType(parameter));
    Method run = type.getMethods()[0];
    List<Value> arguments = new ArrayList<>(List.of(call.parameter(parameter)));
    for (Class<?> taken : run.getParameterTypes()) {
      if (taken == Object.class) {
        return call.unknown();
      }
      arguments.add(taken == Tx.class ? Value.TX : Value.NONE);
    }
    MethodTypeDesc descriptor =
        MethodTypeDesc.ofDescriptor(
            MethodType.methodType(run.getReturnType(), run.getParameterTypes()).descriptorString());
    return analysis.calls.invoke(
        new Invocation(call.site(), type, "run", descriptor, arguments), false);
  }

  private @Nullable Value access(Invocation call) {
    String name = call.name();
    Site site = call.site();
    site.step().passesOwnTx =
        call.takesTx() && call.parameter(0).sources().equals(Value.TX.sources());
    if (name.equals("memory")) {
      return call.receiver();
    }
    if (call.resultKind() == TypeKind.REFERENCE && !name.equals("toArray")) {
      return call.unknown();
    }
    if (!READS.contains(name)) {
      for (Source source : call.receiver().sources()) {
        if (source instanceof Shared(Path path)) {
          track(path.then(Path.Inside.HUNCH_ARRAY), site);
        }
      }
    }
    if (name.startsWith("copy")) {
      copy(call.parameter(call.type().parameterCount() - 3), name.endsWith("To"), site);
    }
    return name.equals("toArray") ? heap.makeArray(Value.NONE, site) : Value.any(call.resultKind());
  }

  private void copy(Value array, boolean writes, Site site) {
    if (writes) {
      heap.storeElements(array, CellRange.ALL, TypeKind.BYTE, Value.NONE, site);
    } else {
      var _ = heap.loadElements(array, CellRange.ALL, TypeKind.BYTE, site);
    }
  }

  /**
   * Analyses {@code wrap}. Its iteration runs in place, and may write the memory through the
   * wrapper.
   */
  private @Nullable Value make(Invocation call) {
    Site site = call.site();
    if (call.name().equals("wrap")) {
      for (Source source : call.parameter(0).sources()) {
        if (source instanceof Shared(Path path)) {
          track(path, site);
        } else if (source instanceof Slice slice) {
          track(slice.path(), site);
        }
      }
      return heap.make(call.owner(), site);
    }
    return call.unknown();
  }

  private static void track(Path memory, Site site) {
    site.access(new Target(memory, Kind.TRACKED, Object.class, null), CellRange.ALL, true, null);
  }
}
