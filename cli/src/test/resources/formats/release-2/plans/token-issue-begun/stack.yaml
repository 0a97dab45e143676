name: chat
resources:
  store: {type: SecretsStore}
  gateway:
    type: AiGateway
    store: store
  token: {type: AiGatewayToken, store: store, secretName: TOKEN, version: 1}
