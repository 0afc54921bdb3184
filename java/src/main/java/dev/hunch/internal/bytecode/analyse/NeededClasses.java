package dev.hunch.internal.bytecode.analyse;

import dev.hunch.internal.bytecode.read.ClassFiles;
import dev.hunch.internal.bytecode.read.MethodCode;
import dev.hunch.internal.tx.Initialisers;
import java.lang.classfile.Opcode;
import java.lang.classfile.instruction.FieldInstruction;
import java.lang.constant.ClassDesc;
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

  public static NeededClasses of(CallGraph graph, ClassFiles files) {
    if (graph.mayUseTxItself()) {
      return UNKNOWN;
    }
    Set<String> names = new HashSet<>();
    for (MethodCode method : graph.methods()) {
      addWithSupertypes(method.owner(), files, names);
      for (FieldInstruction field : method.all(FieldInstruction.class)) {
        if (field.opcode() == Opcode.GETSTATIC || field.opcode() == Opcode.PUTSTATIC) {
          ClassDesc owner = field.owner().asSymbol();
          ClassFiles.load(method.owner(), owner)
              .ifPresent(type -> addWithSupertypes(type, files, names));
        }
      }
    }
    return new NeededClasses(Set.copyOf(names));
  }

  private static void addWithSupertypes(@Nullable Class<?> type, ClassFiles files, Set<String> to) {
    if (type == null || !ClassFiles.isUsers(type)) {
      return;
    }
    if (files.mayHaveInitialiser(type)) {
      to.add(type.getName());
    }
    addWithSupertypes(type.getSuperclass(), files, to);
    for (Class<?> implemented : type.getInterfaces()) {
      addWithSupertypes(implemented, files, to);
    }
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
