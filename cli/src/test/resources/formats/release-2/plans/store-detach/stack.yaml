name: chat
resources:
  store: {type: SecretsStore}
  gateway:
    type: AiGateway
    cacheTtl: 1m
