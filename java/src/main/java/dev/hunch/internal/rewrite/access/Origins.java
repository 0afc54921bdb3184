package dev.hunch.internal.rewrite.access;

import dev.hunch.internal.rewrite.access.Origin.Other;
import dev.hunch.internal.rewrite.access.Origin.Path;
import dev.hunch.internal.rewrite.access.Origin.SumWith;
import dev.hunch.internal.rewrite.access.Origin.WidenedInt;
import dev.hunch.internal.rewrite.read.MethodCode;
import dev.hunch.internal.rewrite.read.Place;
import java.lang.classfile.Instruction;
import java.lang.classfile.Opcode;
import java.lang.classfile.TypeKind;
import java.lang.classfile.instruction.FieldInstruction;
import java.lang.classfile.instruction.InvokeInstruction;
import java.lang.classfile.instruction.LoadInstruction;
import java.lang.constant.ClassDesc;
import java.lang.reflect.AccessFlag;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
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
            .<Origin>mapToObj(Path::new)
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

  /** The field that a call does nothing but return, as the accessor of a record does. */
  private static Optional<Field> fieldGotBy(Call call) {
    MethodCode getter = call.target();
    List<Opcode> opcodes = getter.all(Instruction.class).stream().map(Instruction::opcode).toList();
    return call.certain()
            && !getter.has(AccessFlag.SYNCHRONIZED)
            && opcodes.equals(List.of(Opcode.ALOAD_0, Opcode.GETFIELD, Opcode.ARETURN))
        ? getter.fieldOf(getter.all(FieldInstruction.class).getFirst())
        : Optional.empty();
  }

  private Origin follow(Origin owner, Optional<Field> field, Place place) {
    return owner instanceof Path path && field.filter(this::isHarmless).isPresent()
        ? path.then(place, Modifier.isFinal(field.get().getModifiers()))
        : Other.UNKNOWN;
  }

  private boolean isHarmless(Field field) {
    return !Modifier.isStatic(field.getModifiers())
        || field.getDeclaringClass().equals(initialised);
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
    public Origin widenedInt(Place place) {
      return new WidenedInt(
          method.elements().get(place.position() - 1) instanceof LoadInstruction load
              ? OptionalInt.of(load.slot())
              : OptionalInt.empty());
    }

    /** The term that comes last is the likeliest to be the counter of the innermost loop. */
    @Override
    public Origin longSum(Origin left, Origin right) {
      for (Origin term : List.of(right, left)) {
        if (term instanceof WidenedInt(OptionalInt local) && local.isPresent()) {
          return new SumWith(local.getAsInt());
        } else if (term instanceof SumWith) {
          return term;
        }
      }
      return Other.UNKNOWN;
    }

    @Override
    public Origin statics() {
      return new Path(Path.STATIC);
    }

    @Override
    public Origin loadField(Origin owner, FieldInstruction field, Place place) {
      return field.typeSymbol().isPrimitive()
          ? Other.UNKNOWN
          : follow(owner, method.fieldOf(field), place);
    }

    @Override
    public Optional<Origin> call(List<Origin> arguments, Place place) {
      var invoke = (InvokeInstruction) place.instruction();
      if (invoke.opcode() != Opcode.INVOKEVIRTUAL || arguments.size() != 1) {
        return Optional.of(Other.UNKNOWN);
      }
      Optional<Field> field = graph.call(invoke, method).flatMap(Origins::fieldGotBy);
      return Optional.of(follow(arguments.getFirst(), field, place));
    }
  }
}
