package dev.hunch.internal.rewrite.emit.view;

import dev.hunch.internal.rewrite.read.Declined;
import dev.hunch.internal.rewrite.read.LambdaFactories;
import dev.hunch.internal.rewrite.read.MethodCode;
import dev.hunch.internal.rewrite.read.Place;
import java.lang.classfile.CodeElement;
import java.lang.classfile.Opcode;
import java.lang.classfile.instruction.ConstantInstruction;
import java.lang.classfile.instruction.DiscontinuedInstruction;
import java.lang.classfile.instruction.FieldInstruction;
import java.lang.classfile.instruction.InvokeDynamicInstruction;
import java.lang.classfile.instruction.InvokeInstruction;
import java.lang.classfile.instruction.NewObjectInstruction;
import java.lang.classfile.instruction.StackInstruction;
import java.lang.constant.ClassDesc;
import java.lang.constant.ConstantDesc;
import java.lang.constant.ConstantDescs;
import java.lang.constant.DirectMethodHandleDesc;
import java.lang.constant.DirectMethodHandleDesc.Kind;
import java.lang.constant.DynamicConstantDesc;
import java.lang.constant.MethodHandleDesc;
import java.lang.constant.MethodTypeDesc;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles.Lookup;
import java.lang.reflect.AccessFlag;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Finds the instructions of a method that only its own class may execute, and links for each a
 * <i>bridge</i>: a method handle that does the same in a copy. A method with an instruction that
 * cannot be bridged is not copied.
 */
final class Bridges {
  record Bridge(MethodHandle handle, MethodTypeDesc type) {}

  private final MethodCode method;
  private final Lookup host;
  private final Lookup neighbour;
  private final Map<Integer, Bridge> bridges = new HashMap<>();

  /** The {@code new} and {@code dup} of each constructor call that a bridge replaces whole. */
  private final Set<Integer> dropped = new HashSet<>();

  Bridges(MethodCode method, Lookup host) throws Declined {
    this.method = method;
    this.host = host;
    this.neighbour = host.dropLookupMode(Lookup.PRIVATE);
    if (method.has(AccessFlag.SYNCHRONIZED) || method.name().equals(ConstantDescs.INIT_NAME)) {
      throw new Declined(method.name() + " is synchronized or a constructor");
    }
    Deque<Integer> unconstructed = new ArrayDeque<>();
    for (int position = 0; position < method.elements().size(); position++) {
      try {
        link(position, unconstructed);
      } catch (Declined e) {
        throw e;
      } catch (Throwable e) {
        throw new Declined(
            "the code at " + method.place(position) + " depends on the class that it is in", e);
      }
    }
  }

  @Nullable Bridge at(int position) {
    return bridges.get(position);
  }

  boolean drops(int position) {
    return dropped.contains(position);
  }

  private void link(int position, Deque<Integer> unconstructed) throws Throwable {
    CodeElement element = method.elements().get(position);
    switch (element) {
      case NewObjectInstruction _ -> unconstructed.push(position);
      case FieldInstruction field -> bridgeIfNeeded(position, handleOf(field));
      case InvokeInstruction invoke when invoke.name().equalsString(ConstantDescs.INIT_NAME) -> {
        int allocation = unconstructed.pop();
        if (bridgeIfNeeded(position, handleOf(invoke))) {
          dropAllocation(allocation);
        }
      }
      case InvokeInstruction invoke when !invoke.owner().asSymbol().isArray() ->
          bridgeIfNeeded(position, handleOf(invoke));
      case InvokeDynamicInstruction dynamic -> relink(position, dynamic);
      case ConstantInstruction constant when isResolvedByCode(constant.constantValue()) ->
          throw new Declined("the constant at " + method.place(position) + " cannot be copied");
      case DiscontinuedInstruction _ -> throw new Declined("its class file is too old");
      default -> {}
    }
  }

  private boolean bridgeIfNeeded(int position, DirectMethodHandleDesc member)
      throws ReflectiveOperationException {
    try {
      var _ = member.resolveConstantDesc(neighbour);
      return false;
    } catch (IllegalAccessException onlyForTheHost) {
      // This fails too for a caller-sensitive method, as no lookup but the original may bind one.
      bridges.put(position, new Bridge(member.resolveConstantDesc(host), member.invocationType()));
      return true;
    }
  }

  private void dropAllocation(int position) throws Declined {
    if (!(method.elements().get(position + 1) instanceof StackInstruction dup)
        || dup.opcode() != Opcode.DUP) {
      throw new Declined("the constructor call at " + method.place(position) + " is unusual");
    }
    dropped.add(position);
    dropped.add(position + 1);
  }

  /** Bridges a lambda, which needs its host's rights. Concatenations and switches link anywhere. */
  private void relink(int position, InvokeDynamicInstruction dynamic) throws Throwable {
    String factory = dynamic.bootstrapMethod().owner().displayName();
    if (factory.equals("StringConcatFactory") || factory.equals("SwitchBootstraps")) {
      return;
    }
    MethodHandle target = LambdaFactories.at(new Place(method, position));
    bridges.put(position, new Bridge(target, dynamic.typeSymbol()));
  }

  private static boolean isResolvedByCode(ConstantDesc constant) {
    return constant instanceof MethodHandleDesc
        || (constant instanceof DynamicConstantDesc<?>
            && !(constant instanceof ClassDesc)
            && !constant.equals(ConstantDescs.NULL));
  }

  private static DirectMethodHandleDesc handleOf(FieldInstruction field) {
    Kind kind =
        switch (field.opcode()) {
          case GETFIELD -> Kind.GETTER;
          case PUTFIELD -> Kind.SETTER;
          case GETSTATIC -> Kind.STATIC_GETTER;
          default -> Kind.STATIC_SETTER;
        };
    return MethodHandleDesc.ofField(
        kind, field.owner().asSymbol(), field.name().stringValue(), field.typeSymbol());
  }

  private static DirectMethodHandleDesc handleOf(InvokeInstruction invoke) {
    boolean inInterface = invoke.isInterface();
    Kind kind =
        switch (invoke.opcode()) {
          case INVOKESTATIC -> inInterface ? Kind.INTERFACE_STATIC : Kind.STATIC;
          case INVOKEVIRTUAL -> Kind.VIRTUAL;
          case INVOKEINTERFACE -> Kind.INTERFACE_VIRTUAL;
          default ->
              invoke.name().equalsString(ConstantDescs.INIT_NAME)
                  ? Kind.CONSTRUCTOR
                  : inInterface ? Kind.INTERFACE_SPECIAL : Kind.SPECIAL;
        };
    return MethodHandleDesc.of(
        kind,
        invoke.owner().asSymbol(),
        invoke.name().stringValue(),
        invoke.typeSymbol().descriptorString());
  }
}
