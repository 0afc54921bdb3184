package dev.hunch.internal.rewrite.flow;

import dev.hunch.Tx;
import dev.hunch.internal.rewrite.read.ClassFiles;
import dev.hunch.internal.rewrite.read.MethodCode;
import java.lang.classfile.instruction.InvokeDynamicInstruction;
import java.lang.classfile.instruction.InvokeInstruction;
import java.lang.constant.ClassDesc;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/** The user's methods that a body calls, directly or indirectly, in breadth-first order. */
public final class CallGraph {
  /** A body that reaches into a large library is followed only this far. */
  private static final int MAX_METHODS = 256;

  private static final ClassDesc TX = ClassDesc.of(Tx.class.getName());

  private static final Pattern ARITHMETIC =
      Pattern.compile("java/lang/(\\w*Math|Double|Float|Long|Integer)");
  private static final Pattern MEMORY = Pattern.compile("dev/hunch/(\\w+Array|TxSegment|TxHeap)");

  public final ClassFiles files;

  private final Map<MethodCode, List<MethodCode>> callees = new LinkedHashMap<>();
  private final Map<MethodCode, Set<MethodCode>> reachable = new HashMap<>();
  private final Map<MethodCode, Boolean> spins = new HashMap<>();

  public CallGraph(MethodCode root, ClassFiles files) {
    this.files = files;
    Deque<MethodCode> queue = new ArrayDeque<>(List.of(root));
    while (!queue.isEmpty() && callees.size() < MAX_METHODS) {
      MethodCode method = queue.remove();
      if (!callees.containsKey(method)) {
        List<MethodCode> targets = new ArrayList<>();
        for (InvokeInstruction invoke : method.all(InvokeInstruction.class)) {
          Call.of(invoke, method, files).ifPresent(call -> targets.add(call.target()));
        }
        callees.put(method, targets);
        queue.addAll(targets);
      }
    }
  }

  public Set<MethodCode> methods() {
    return callees.keySet();
  }

  public Optional<Call> call(InvokeInstruction invoke, MethodCode caller) {
    return Call.of(invoke, caller, files).filter(call -> callees.containsKey(call.target()));
  }

  public static boolean takesTx(MethodCode method) {
    return method.staticType().parameterList().contains(TX);
  }

  /** False only if the body is sure to call no method of {@link Tx}, by whatever route. */
  public boolean mayUseTxItself() {
    for (MethodCode method : methods()) {
      if (!method.all(InvokeDynamicInstruction.class).isEmpty()) {
        return true;
      }
      for (InvokeInstruction invoke : method.all(InvokeInstruction.class)) {
        boolean followed = call(invoke, method).filter(Call::certain).isPresent();
        if (!followed && !isArithmetic(invoke) && !MEMORY.matcher(ownerOf(invoke)).matches()) {
          return true;
        }
      }
    }
    return false;
  }

  /** Whether a call is to a part of the JDK that is quick and calls no other code. */
  public static boolean isArithmetic(InvokeInstruction invoke) {
    return ARITHMETIC.matcher(ownerOf(invoke)).matches();
  }

  private static String ownerOf(InvokeInstruction invoke) {
    return invoke.owner().asInternalName();
  }

  public boolean isRecursive(MethodCode method) {
    return reachableFrom(method).contains(method);
  }

  /** Whether stale data could keep a call of this method from returning. */
  public boolean maySpin(MethodCode method) {
    return spinsItself(method) || reachableFrom(method).stream().anyMatch(this::spinsItself);
  }

  private boolean spinsItself(MethodCode method) {
    return spins.computeIfAbsent(method, _ -> method.hasLoop() || isRecursive(method));
  }

  private Set<MethodCode> reachableFrom(MethodCode method) {
    return reachable.computeIfAbsent(
        method,
        _ -> {
          Set<MethodCode> found = new HashSet<>();
          Deque<MethodCode> queue = new ArrayDeque<>(List.of(method));
          while (!queue.isEmpty()) {
            for (MethodCode callee : callees.getOrDefault(queue.remove(), List.of())) {
              if (found.add(callee)) {
                queue.add(callee);
              }
            }
          }
          return found;
        });
  }
}
