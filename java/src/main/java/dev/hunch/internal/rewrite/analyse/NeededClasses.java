package dev.hunch.internal.rewrite.analyse;

import dev.hunch.internal.attempt.Initialisers;
import dev.hunch.internal.rewrite.read.BodyCode;
import dev.hunch.internal.rewrite.read.ClassFiles;
import dev.hunch.internal.rewrite.read.MethodCode;
import java.lang.classfile.Opcode;
import java.lang.classfile.instruction.FieldInstruction;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The classes whose static initialisers a body may wait for. A worker would wait for ever if the
 * loop's caller were inside one, and looking for that takes a good part of a short loop. Once they
 * are all known to have run, no caller need look again. Thread-safe.
 */
public final class NeededClasses {
  public static final NeededClasses UNKNOWN = new NeededClasses(null);

  /** Null if the body calls code that cannot be followed. */
  private final @Nullable Set<String> names;

  /** Set by any caller; volatile. */
  private volatile boolean initialised;

  private NeededClasses(@Nullable Set<String> names) {
    this.names = names;
  }

  public static NeededClasses of(BodyCode body, CallGraph graph) {
    // With a receiver of another class, a method reference may stand for any code.
    if (body.receiver() != null || graph.mayUseTxItself()) {
      return UNKNOWN;
    }
    Set<String> names = new HashSet<>();
    for (MethodCode method : graph.methods()) {
      names.addAll(graph.files.initialisersOf(method.owner()));
      for (FieldInstruction field : method.all(FieldInstruction.class)) {
        if (field.opcode() == Opcode.GETSTATIC || field.opcode() == Opcode.PUTSTATIC) {
          ClassFiles.load(method.owner(), field.owner().asSymbol())
              .ifPresent(owner -> names.addAll(graph.files.initialisersOf(owner)));
        }
      }
    }
    return new NeededClasses(Set.copyOf(names));
  }

  /** Whether this thread is inside an initialiser, unless that has ceased to matter. */
  public boolean mayWaitForThisThread() {
    if (initialised) {
      return false;
    }
    if (names == null) {
      return Initialisers.isRunning();
    }
    Optional<Set<String>> callers = Initialisers.callersUnlessRunning();
    // The class of a method that runs outside any initialiser has been through its own.
    if (callers.isPresent() && callers.get().containsAll(names)) {
      initialised = true;
    }
    return callers.isEmpty();
  }
}
