# OpenAI and Gemini on their own endpoints, for an application that holds no vendor key. Try it without an account:
#   stack apply -f examples/two-vendors --sandbox --yes
#   stack outputs -f examples/two-vendors --sandbox --format dotenv
#
# The application sends the header 'cf-aig-authorization: Bearer <gateway token>', and none of Authorization,
# x-api-key and x-goog-api-key. The gateway would use such a header instead of the stored key, even where it holds
# the placeholder that an SDK insists on, so have the SDK drop it.
name: assistant
strict: true

resources:
  store:
    type: SecretsStore

  gateway:
    type: AiGateway
    store: store
    byokOnly: true # never fall back to Cloudflare's credits
    routes:
      chat: # ask for the model dynamic/chat
        models:
          - model: google-ai-studio/gemini-2.5-flash
            timeout: 20s
            retries: 1
          - openai/gpt-5-mini

  openai:
    type: AiGatewayProviderKey
    gateway: gateway
    provider: openai
    value: ${env.OPENAI_API_KEY}

  gemini:
    type: AiGatewayProviderKey
    gateway: gateway
    provider: google-ai-studio
    value: ${env.GEMINI_API_KEY}

  # The gateway token goes straight into a secret, which a Worker binds by the last two outputs.
  # It reaches every gateway of the account, and creating it needs the permission Account API Tokens Write.
  token:
    type: AiGatewayToken
    store: store
    secretName: ${stack}-${stage}-gateway-token

outputs:
  OPENAI_BASE_URL: ${resources.openai.url}
  GEMINI_BASE_URL: ${resources.gemini.url}
  FALLBACK_BASE_URL: ${resources.gateway.url}/compat
  FALLBACK_MODEL: dynamic/chat
  SECRETS_STORE_ID: ${resources.store.id}
  GATEWAY_TOKEN_SECRET_NAME: ${resources.token.secretName}
