# Plans on a merge request, and applies a merge once someone has read its plan. Each night it rotates what is due and looks for drift.
spec:
  inputs:
    accept: { default: "" }
    stage: { default: "deploy", description: "One of your pipeline's stages, best the last" }
    planned-in: { default: "", description: "Set by the job save-plan: its pipeline, if the plan has changes" }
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
    STACK_PLANNED_IN: "$[[ inputs.planned-in ]]"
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

stack-chat:save-plan:
  extends: .stack-chat
  rules:
    - if: $CI_COMMIT_BRANCH == $CI_DEFAULT_BRANCH && $CI_PIPELINE_SOURCE !~ /schedule|parent_pipeline/
  environment: { name: stack-chat/production, action: prepare }
  script:
    - stack-job save-plan .gitlab/stack-chat.yml --stage=prod
  artifacts: { paths: [stack.plan, stack-after-plan.yml], expire_in: 7 days }

# GitLab picks a pipeline's jobs before any has run. So a child pipeline, picked after the plan, holds the manual job.
stack-chat:after-plan:
  stage: $[[ inputs.stage ]]
  needs: ["stack-chat:save-plan"]
  rules:
    - if: $CI_COMMIT_BRANCH == $CI_DEFAULT_BRANCH && $CI_PIPELINE_SOURCE !~ /schedule|parent_pipeline/
  # A project that forbids pipeline variables would refuse a child that is handed any.
  inherit: { variables: false }
  trigger:
    include: [{ artifact: stack-after-plan.yml, job: "stack-chat:save-plan" }]
    strategy: depend

stack-chat:apply:
  extends: .stack-chat
  needs: [{ pipeline: $STACK_PLANNED_IN, job: "stack-chat:save-plan" }]
  rules:
    - if: $STACK_PLANNED_IN != ""
      when: manual
  # stack takes no lock of its own. This one is taken when the job starts, not while it waits for a person.
  resource_group: stack-chat-prod
  environment: stack-chat/production
  script:
    - stack-job apply-plan --stage=prod

stack-chat:maintain:
  extends: .stack-chat
  rules:
    - if: $CI_COMMIT_BRANCH == $CI_DEFAULT_BRANCH && $CI_PIPELINE_SOURCE == "schedule"
  resource_group: stack-chat-prod
  environment: { name: stack-chat/production, action: access }
  script:
    - stack-job maintain --stage=prod

# A fork gets no variables, and so no preview.
stack-chat:preview:
  extends: .stack-chat
  rules:
    - if: $CI_PIPELINE_SOURCE == "merge_request_event" && $CI_MERGE_REQUEST_SOURCE_PROJECT_ID == $CI_MERGE_REQUEST_PROJECT_ID
  resource_group: stack-chat-pr-$CI_MERGE_REQUEST_IID
  environment: { name: stack-chat/preview/$CI_MERGE_REQUEST_IID, on_stop: "stack-chat:stop-preview" }
  script:
    - stack apply --stage="pr-$CI_MERGE_REQUEST_IID" --verify-keys --yes
    - stack outputs --stage="pr-$CI_MERGE_REQUEST_IID" --format=dotenv > stack-preview.env
  artifacts: { paths: [stack-preview.env] }

# GitLab starts this when the merge request closes. The branch may be gone by then, so it takes no checkout.
stack-chat:stop-preview:
  extends: .stack-chat
  rules:
    - if: $CI_PIPELINE_SOURCE == "merge_request_event" && $CI_MERGE_REQUEST_SOURCE_PROJECT_ID == $CI_MERGE_REQUEST_PROJECT_ID
      when: manual
      allow_failure: true
  resource_group: stack-chat-pr-$CI_MERGE_REQUEST_IID
  environment: { name: stack-chat/preview/$CI_MERGE_REQUEST_IID, action: stop }
  variables: { GIT_STRATEGY: none }
  script:
    - stack destroy --stack=chat --stage="pr-$CI_MERGE_REQUEST_IID" --yes

# It also destroys an idle preview of an open merge request, whose next pipeline makes it again.
stack-chat:prune:
  extends: .stack-chat
  rules:
    - if: $CI_COMMIT_BRANCH == $CI_DEFAULT_BRANCH && $CI_PIPELINE_SOURCE == "schedule"
  environment: { name: stack-chat/preview/prune, action: prepare }
  script:
    - stack stages prune --stack=chat --match='pr-*' --older-than=14d --yes
