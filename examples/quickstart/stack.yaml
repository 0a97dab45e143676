# One gateway that serves OpenAI with your own key. Try it without an account:
#   stack apply -f examples/quickstart --sandbox --yes
#   stack call dynamic/chat -f examples/quickstart --sandbox --down openai
name: quickstart
strict: true
demo: true # with --sandbox, works whatever your shell exports

resources:
  store:
    type: SecretsStore

  gateway:
    type: AiGateway # its id is quickstart-<stage>
    store: store
    rateLimitingLimit: 60
    rateLimitingInterval: 1m
    routes:
      chat: # the model dynamic/chat falls back to Workers AI, which needs no key
        models: [openai/gpt-5-mini, workers-ai/@cf/openai/gpt-oss-120b]

  openai:
    type: AiGatewayProviderKey
    gateway: gateway
    provider: openai
    value: ${env.OPENAI_API_KEY}

outputs:
  OPENAI_BASE_URL: ${resources.openai.url}
