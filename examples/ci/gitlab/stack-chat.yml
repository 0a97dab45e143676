# Plans on a merge request, and applies on merge. Each night it rotates what is due and looks for drift.
spec:
  inputs:
    accept: { default: "" }
    stage: { default: "deploy", description: "One of your pipeline's stages, best the last" }
---
.stack-chat:
  # It needs only bash, git and curl. For a ref without a release, which is built, use maven:3.9-eclipse-temurin-25.
  image: buildpack-deps:bookworm-scm
  stage: $[[ inputs.stage ]]
  needs: []
  inherit: { default: [tags] }
  variables:
    STACK_SOURCE: https://github.com/YOUR-ORG/stack.git
    STACK_REF: "YOUR-REF"
    STACK_ACCEPT: "$[[ inputs.accept ]]"
  # There is no cache, which a merge request's job could fill with a program of its own.
  before_script:
    - tools=$(mktemp -d) && git init -q "$tools"
    - git -C "$tools" fetch -q --depth 1 "$STACK_SOURCE" "$STACK_REF" && git -C "$tools" checkout -q FETCH_HEAD
    - export PATH="$tools/bin:$tools/packaging/gitlab:$PATH" STACK_CLASS_DATA=off
    - sh "$tools/install.sh" --prefix "$tools" --ref "$STACK_REF" "$STACK_SOURCE"

stack-chat:plan:
  extends: .stack-chat
  rules:
    - if: $CI_PIPELINE_SOURCE == "merge_request_event"
  script:
    - stack validate
    - stack-job review --stage=prod
  artifacts: { when: always, expose_as: plan of chat, paths: [stack-plan.md] }

stack-chat:apply:
  extends: .stack-chat
  rules:
    - if: $CI_COMMIT_BRANCH == $CI_DEFAULT_BRANCH && $CI_PIPELINE_SOURCE !~ /schedule|parent_pipeline/
  resource_group: stack-chat-prod # stack takes no lock of its own.
  environment: stack-chat/production
  script:
    - stack-job apply --stage=prod

stack-chat:maintain:
  extends: .stack-chat
  rules:
    - if: $CI_COMMIT_BRANCH == $CI_DEFAULT_BRANCH && $CI_PIPELINE_SOURCE == "schedule"
  resource_group: stack-chat-prod
  environment: { name: stack-chat/production, action: access }
  script:
    - stack-job maintain --stage=prod
