# A gateway for each customer, with budgets, allowed models, traces and billing. Try it without an account:
#   stack apply -f examples/customers --stage prod --sandbox --yes
name: customers
strict: true

stages:
  dev:
  prod:
    protect: true

vars:
  # Adding or removing a customer touches no other. To take one out, even of the protected stage, add 'removed: true'
  # to its entry and apply. That needs no flag and none of its keys. Once every stage is applied, delete the entry.
  customers:
    acme:
      openaiKey: ${env.ACME_OPENAI_API_KEY}
      dollarsPerUser: 50
      dollarsInAll: 2000
      models: [openai/gpt-5, openai/gpt-5-mini]
      stripeCustomer: cus_madeUpAcme
    globex:
      openaiKey: ${env.GLOBEX_OPENAI_API_KEY}
      dollarsPerUser: 12.50
      dollarsInAll: 500
      models: [openai/gpt-5-mini]
      stripeCustomer: cus_madeUpGlobex

resources:
  store:
    type: SecretsStore

  gateway:
    type: AiGateway
    forEach: ${var.customers}
    removed: ${each.value.removed:-false}
    id: ${stack}-${stage}-${each.key}
    store: store
    # Keeps prompts and responses out of the gateway's logs. The vendor still retains what your contract with it allows.
    collectLogs: false
    byokOnly: true # never fall back to Cloudflare's credits

    # Policies are in beta. With any of them, the gateway denies what none allows.
    policies:
      # The application names the user in a header: cf-aig-metadata: {"user_id": "42"}
      monthly-budget:
        actor: user:{metadata.user_id}
        action:
          type: limit
          amount: ${each.value.dollarsPerUser}
          period: monthly
      # Caps all users together. It also admits a request without user_id, which the policy above skips.
      company-budget:
        actor: company:all
        action:
          type: limit
          amount: ${each.value.dollarsInAll}
          period: monthly
      allowed-models:
        actor: company:all
        resource:
          model: ${each.value.models}
        action:
          type: block
          except: true

    # What a trace holds is kept by your collector, whatever the gateway itself retains.
    otel:
      - url: https://otel.example.com/v1/traces
        authorization: ${env.OTEL_AUTHORIZATION}

    # The payload goes to Cloudflare as written. Replace it with the event that your meter expects.
    stripe:
      authorization: ${env.STRIPE_AUTHORIZATION}
      usageEvents:
        - payload: '{"event_name": "ai_requests", "payload": {"stripe_customer_id": "${each.value.stripeCustomer}", "value": "1"}}'

  openai:
    type: AiGatewayProviderKey
    forEach: ${var.customers}
    removed: ${each.value.removed:-false}
    gateway: gateway[${each.key}]
    provider: openai
    value: ${each.value.openaiKey}

outputs:
  # A JSON object from each customer to its URL, without the removed ones.
  OPENAI_BASE_URLS: ${resources.openai[*].url}
  ACME_OPENAI_BASE_URL: ${resources.openai[acme].url}
  GLOBEX_OPENAI_BASE_URL: ${resources.openai[globex].url}
