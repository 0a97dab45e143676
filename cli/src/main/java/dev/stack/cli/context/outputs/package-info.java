/** Writes outputs into the files of an application, and changes nothing else in them. */
@API(status = API.Status.INTERNAL)
@NullMarked
package dev.stack.cli.context.outputs;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;
