package dev.whittle.io.netcdf.format;

import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/**
 * What a file declares.
 *
 * @param attributes gives those of the file itself, which few readers need
 */
record Header(List<Variable> variables, Supplier<Map<String, Attribute>> attributes) {}
