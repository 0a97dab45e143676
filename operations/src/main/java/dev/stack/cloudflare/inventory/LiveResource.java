package dev.stack.cloudflare.inventory;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;

/**
 * Something that a stage owns, as Cloudflare has it.
 *
 * @param address its key in the file, or its id where no file has it
 * @param properties under the names that a stack file gives them
 * @param remarks what else there is to know, in words
 */
public record LiveResource(String address, String type, String id, ObjectNode properties, List<String> remarks) {}
