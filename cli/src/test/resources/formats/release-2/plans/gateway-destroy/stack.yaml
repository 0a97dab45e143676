name: chat
resources:
  store: {type: SecretsStore}
  own: {type: AiGatewayCustomProvider, slug: own, baseUrl: 'https://llm.example.com'}
  signing: {type: StoreSecret, store: store, name: SIGNING, value: '${env.OPENAI_API_KEY}'}
  gateway:
    type: AiGateway
    store: store
    cacheTtl: 5m
    otel: [{url: 'https://otel.example.com', authorization: '${env.OPENAI_API_KEY}'}]
    multiproviderEnabled: false
    policies:
      budget: {actor: 'company:all', action: {type: limit, amount: 100, period: monthly}}
    modelAliases:
      fast: {models: [{model: openai/gpt-5-mini}]}
    routes:
      main: {models: [{provider: openai, model: gpt-5}]}
