package dev.hunch;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses LIBRARY =
      new ClassFileImporter()
          .importUrl(Hunch.class.getProtectionDomain().getCodeSource().getLocation());

  @Test
  void internalPackagesFormNoCycle() {
    slices().matching("dev.hunch.internal.(*)..").should().beFreeOfCycles().check(LIBRARY);
    slices().matching("dev.hunch.internal.(**)").should().beFreeOfCycles().check(LIBRARY);
  }

  @Test
  void theCoreKnowsNoOptionalProtocol() {
    noClasses()
        .that()
        .resideOutsideOfPackage("dev.hunch.internal.protocol..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("dev.hunch.internal.protocol.*")
        .check(LIBRARY);
  }

  @Test
  void noInternalClassKnowsTheFacade() {
    noClasses()
        .that()
        .resideInAPackage("dev.hunch.internal..")
        .should()
        .dependOnClassesThat(JavaClass.Predicates.belongToAnyOf(Hunch.class))
        .check(LIBRARY);
  }

  @Test
  void onlyTheVectorClassesNeedTheirModuleAndNoClassLinksToThem() {
    String vectorCode = "dev\\.hunch\\.internal\\.buffer\\.simd\\.Vector(Page|Signature)Ops";
    noClasses()
        .that()
        .haveNameNotMatching(vectorCode)
        .should()
        .dependOnClassesThat()
        .resideInAPackage("jdk.incubator.vector")
        .orShould()
        .dependOnClassesThat()
        .haveNameMatching(vectorCode)
        .check(LIBRARY);
  }
}
