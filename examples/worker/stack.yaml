# A Worker that calls OpenAI through a gateway, and holds neither a key nor a token in its configuration. Try it without an account:
#   stack apply -f examples/worker --sandbox --yes
#   stack outputs -f examples/worker --sandbox --write examples/worker/wrangler.jsonc
name: worker
strict: true

resources:
  store:
    type: SecretsStore

  gateway:
    type: AiGateway
    store: store

  openai:
    type: AiGatewayProviderKey
    gateway: gateway
    provider: openai
    value: ${env.OPENAI_API_KEY}

  token:
    type: AiGatewayToken # the Worker reads it through the binding CF_AIG_TOKEN
    store: store
    secretName: worker-${stage}-gateway-token

outputs:
  OPENAI_BASE_URL: ${resources.openai.url}
