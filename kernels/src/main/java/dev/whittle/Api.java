package dev.whittle;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks a type that every later release keeps. So it keeps the type's public members, unless they
 * are {@link Internal} or mention a type of Whittle's that lacks this mark. Other types are public
 * only so that Whittle's own packages can reach them.
 *
 * <p>Of the interfaces, only {@link Progress} is for other programs to implement.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
public @interface Api {}
