name: chat
resources:
  store: {type: SecretsStore}
  token: {type: AiGatewayToken, store: store, secretName: TOKEN, version: 1}
