package dev.whittle;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.whittle.cli.Main;
import java.io.IOException;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.ClassUtils;
import org.junit.jupiter.api.Test;

/**
 * What programs may rely on is what {@code api.txt} lists. A line there is never changed or removed
 * once it is released. To add to it, copy the lines from {@code target/api.txt}.
 */
class ApiTest {
  private static final Pattern OWN_TYPE = Pattern.compile("dev\\.whittle\\.[\\w.$]+");

  /** The supertypes that programs use, which are the same in every Spark. */
  private static final Set<String> PARENTS =
      Set.of("IllegalArgumentException", "Estimator", "Model", "Transformer", "MLWritable");

  @Test
  void theTypesMembersAndOptionsAreThoseThatWerePromised() throws IOException {
    List<Class<?>> types =
        new ClassFileImporter()
                .withImportOption(new ImportOption.DoNotIncludeTests())
                .importPackages("dev.whittle")
                .stream()
                .filter(type -> type.isAnnotatedWith(Api.class))
                .<Class<?>>map(JavaClass::reflect)
                .toList();
    Set<String> names = types.stream().map(Class::getName).collect(Collectors.toSet());
    Predicate<String> isApi =
        text -> OWN_TYPE.matcher(text).results().allMatch(type -> names.contains(type.group()));
    List<String> lines =
        Stream.concat(types.stream().flatMap(ApiTest::members).filter(isApi), options())
            .map(line -> line.replaceAll("(java\\.lang|dev\\.whittle)\\.", ""))
            .sorted()
            .toList();
    Files.write(Path.of("target/api.txt"), lines);
    assertThat(lines)
        .containsExactlyInAnyOrderElementsOf(
            Files.readAllLines(Path.of("src/test/resources/api.txt")));
  }

  private static Stream<String> members(Class<?> type) {
    Stream<String> parents =
        Stream.concat(
                ClassUtils.getAllSuperclasses(type).stream(),
                ClassUtils.getAllInterfaces(type).stream())
            .filter(
                parent ->
                    parent.isAnnotationPresent(Api.class)
                        || PARENTS.contains(parent.getSimpleName()))
            .map(parent -> " is " + parent.getName());
    Stream<String> members =
        Stream.<Member[]>of(
                type.getDeclaredConstructors(), type.getDeclaredMethods(), type.getDeclaredFields())
            .flatMap(Stream::of)
            .filter(member -> Modifier.isPublic(member.getModifiers()) && !member.isSynthetic())
            .filter(
                member ->
                    !((AccessibleObject) member).isAnnotationPresent(Internal.class)
                        && !isInherited(member))
            .map(ApiTest::signature);
    return Stream.concat(Stream.of(""), Stream.concat(parents, members))
        .map(rest -> type.getName() + rest);
  }

  /** An override is listed with the type that declares it. */
  private static boolean isInherited(Member member) {
    Class<?> type = member.getDeclaringClass();
    return member instanceof Method method
        && !Modifier.isStatic(method.getModifiers())
        && Stream.concat(Stream.ofNullable(type.getSuperclass()), Stream.of(type.getInterfaces()))
            .flatMap(parent -> Stream.of(parent.getMethods()))
            .anyMatch(
                other ->
                    other.getName().equals(method.getName())
                        && Arrays.equals(other.getParameterTypes(), method.getParameterTypes()));
  }

  private static String signature(Member member) {
    String kind = Modifier.isStatic(member.getModifiers()) ? " static " : " ";
    if (member instanceof Field field) {
      return kind + field.getName() + ": " + field.getGenericType().getTypeName();
    }
    Executable executable = (Executable) member;
    String parameters =
        Stream.of(executable.getGenericParameterTypes())
            .map(parameter -> parameter.getTypeName())
            .collect(Collectors.joining(", ", "(", executable.isVarArgs() ? " or varargs)" : ")"));
    return member instanceof Method method
        ? kind + method.getName() + parameters + ": " + method.getGenericReturnType().getTypeName()
        : " new" + parameters;
  }

  private static Stream<String> options() {
    return Main.commands().getSubcommands().entrySet().stream()
        .flatMap(
            command ->
                command.getValue().getCommandSpec().options().stream()
                    .map(
                        option ->
                            String.join(" ", "whittle", command.getKey(), option.longestName())
                                + (option.arity().max() > 0 ? " VALUE" : "")
                                + (option.required() ? ", required" : "")));
  }
}
