package dev.hunch.internal.bytecode.analyse;

import dev.hunch.internal.bytecode.analyse.Origin.Other;
import dev.hunch.internal.bytecode.analyse.Origin.Path;
import dev.hunch.internal.bytecode.read.MethodCode;
import java.lang.classfile.Instruction;
import java.lang.classfile.Opcode;
import java.lang.classfile.TypeKind;
import java.lang.classfile.instruction.FieldInstruction;
import java.lang.classfile.instruction.InvokeInstruction;
import java.lang.constant.ClassDesc;
import java.lang.reflect.AccessFlag;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** The {@link Origin} of each argument of each call in one method. */
public final class Origins {
  /**
   * The operand stack before a call.
   *
   * @param arguments the receiver, if there is one, and then the others
   * @param beneath the kinds of the values under them, from the bottom up
   */
  public record Stack(List<Origin> arguments, List<TypeKind> beneath) {}

  private final MethodCode method;
  private final CallGraph graph;

  /** Reading a static field of any other class could initialise it before the plain loop would. */
  private final Class<?> initialised;

  private final Flow<Origin> flow;

  private Origins(MethodCode method, CallGraph graph, Class<?> initialised, List<Origin> given) {
    this.method = method;
    this.graph = graph;
    this.initialised = initialised;
    this.flow = new Flow<>(method, new Tracing());
    var _ = flow.run(given);
  }

  /** With paths that start from the method's own parameters. */
  public static Origins in(MethodCode method, CallGraph graph) {
    List<Origin> parameters =
        IntStream.range(0, method.staticType().parameterCount())
            .<Origin>mapToObj(parameter -> new Path(parameter, List.of()))
            .toList();
    return new Origins(method, graph, method.owner(), parameters);
  }

  /** For a method that this one calls, with paths that start where this one's do. */
  public Origins inCallee(MethodCode callee, Stack call) {
    return new Origins(callee, graph, initialised, call.arguments());
  }

  /** Empty if the call at this position is never reached. */
  public Optional<Stack> ofCall(int position) {
    return flow.before(position).map(frame -> operandsOf(position, frame));
  }

  private Stack operandsOf(int position, Frame<Origin> frame) {
    var call = (InvokeInstruction) method.elements().get(position);
    List<ClassDesc> types = new ArrayList<>(call.typeSymbol().parameterList());
    if (call.opcode() != Opcode.INVOKESTATIC) {
      types.addFirst(call.owner().asSymbol());
    }
    List<Origin> arguments = frame.popAll(types);
    List<TypeKind> beneath = new ArrayList<>();
    for (int slot = 0; slot < frame.stack().size(); slot += beneath.getLast().slotSize()) {
      beneath.add(frame.stack().get(slot).kind());
    }
    return new Stack(arguments, beneath);
  }

  /** Such as the accessor of a record. */
  private static boolean isGetter(Call call) {
    List<Opcode> opcodes =
        call.target().all(Instruction.class).stream().map(Instruction::opcode).toList();
    return call.certain()
        && !call.target().has(AccessFlag.SYNCHRONIZED)
        && opcodes.equals(List.of(Opcode.ALOAD_0, Opcode.GETFIELD, Opcode.ARETURN));
  }

  private final class Tracing implements Meaning<Origin> {
    @Override
    public Origin plain() {
      return Other.UNKNOWN;
    }

    @Override
    public Origin either(Origin one, Origin other) {
      return one.equals(other) ? one : Other.UNKNOWN;
    }

    @Override
    public Origin widenedInt() {
      return Other.WIDENED_INT;
    }

    @Override
    public Origin statics() {
      return new Path(Path.STATIC, List.of());
    }

    @Override
    public Origin loadField(Origin owner, FieldInstruction field, Place place) {
      boolean harmless =
          field.opcode() == Opcode.GETFIELD
              || (method.owner().equals(initialised) && method.declaresField(field));
      return harmless && owner instanceof Path path ? path.then(place) : Other.UNKNOWN;
    }

    @Override
    public Optional<Origin> call(Callee callee, List<Origin> arguments, Place place) {
      var invoke = (InvokeInstruction) place.instruction();
      return Optional.of(
          invoke.opcode() == Opcode.INVOKEVIRTUAL
                  && arguments.size() == 1
                  && arguments.getFirst() instanceof Path path
                  && graph.call(invoke, method).filter(Origins::isGetter).isPresent()
              ? path.then(place)
              : Other.UNKNOWN);
    }
  }
}
