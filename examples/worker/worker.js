export default {
  async fetch(request, env) {
    // There is no Authorization header: the gateway adds the stored OpenAI key.
    return fetch(`${env.OPENAI_BASE_URL}/chat/completions`, {
      method: "POST",
      headers: {
        "cf-aig-authorization": `Bearer ${await env.CF_AIG_TOKEN.get()}`,
        "content-type": "application/json",
      },
      body: JSON.stringify({ model: env.MODEL, messages: [{ role: "user", content: "Hello" }] }),
    });
  },
};
