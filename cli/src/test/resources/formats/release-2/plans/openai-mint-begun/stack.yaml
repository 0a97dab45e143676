name: chat
resources:
  store: {type: SecretsStore}
  gateway:
    type: AiGateway
    store: store
  key:
    type: AiGatewayProviderKey
    gateway: gateway
    provider: openai
    mint: {project: proj_abc123, rotateAfter: 30d}
