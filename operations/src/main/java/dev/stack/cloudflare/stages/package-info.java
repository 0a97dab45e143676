/** What is deployed: the stages that marks tell of, and the outputs of one. */
@API(status = API.Status.INTERNAL)
@NullMarked
package dev.stack.cloudflare.stages;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;
