# One gateway that serves OpenAI with your own key. Try it without an account:
#   stack apply -f examples/quickstart --sandbox --yes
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

  openai:
    type: AiGatewayProviderKey
    gateway: gateway
    provider: openai
    value: ${env.OPENAI_API_KEY}

outputs:
  OPENAI_BASE_URL: ${resources.openai.url}
