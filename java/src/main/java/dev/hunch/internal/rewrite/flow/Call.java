package dev.hunch.internal.rewrite.flow;

import dev.hunch.internal.rewrite.read.BodyCode;
import dev.hunch.internal.rewrite.read.ClassFiles;
import dev.hunch.internal.rewrite.read.MethodCode;
import java.lang.classfile.Opcode;
import java.lang.classfile.instruction.InvokeInstruction;
import java.lang.reflect.AccessFlag;
import java.util.Optional;

/**
 * A call of a user's method.
 *
 * @param certain whether the call always reaches {@code target}. If not, it still does when the
 *     receiver is of exactly the class that the instruction names.
 */
public record Call(MethodCode target, boolean certain) {
  static Optional<Call> of(InvokeInstruction invoke, MethodCode caller, ClassFiles files) {
    return ClassFiles.load(caller.owner(), invoke.owner().asSymbol())
        .flatMap(
            named ->
                files
                    .resolve(named, invoke.name().stringValue(), invoke.typeSymbol())
                    .map(target -> new Call(target, isCertain(invoke, named, target))));
  }

  private static boolean isCertain(InvokeInstruction invoke, Class<?> named, MethodCode target) {
    return invoke.opcode() == Opcode.INVOKESTATIC
        || named.accessFlags().contains(AccessFlag.FINAL)
        || BodyCode.cannotBeOverridden(target);
  }
}
