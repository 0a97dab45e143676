# A plan and a preview for each merge request, and a reviewed plan for production. It changes none of your other jobs.
# Copy it to .gitlab/stack.yml, and add to .gitlab-ci.yml:
#
#   include:
#     - local: .gitlab/stack.yml

.stack:
  # It needs only git and curl. For a ref without a release, which is built, use maven:3.9-eclipse-temurin-25.
  image: buildpack-deps:bookworm-scm
  inherit:
    default: [tags]
  variables:
    STACK_SOURCE: https://github.com/YOUR-ORG/stack.git
    STACK_REF: YOUR-REF
    STACK_CLASS_DATA: "off"
  # There is no cache, which a merge request's job could fill with a program of its own.
  before_script:
    - tools=$(mktemp -d)
    - git init -q "$tools/source"
    - git -C "$tools/source" fetch -q --depth 1 "$STACK_SOURCE" "$STACK_REF"
    - git -C "$tools/source" show FETCH_HEAD:install.sh > "$tools/install.sh"
    - export PATH="$tools/bin:$PATH"
    - sh "$tools/install.sh" --prefix "$tools" --ref "$STACK_REF" "$STACK_SOURCE"

# "Retry" keeps a pipeline's commit, and the manual job may be started days later.
.stack-head-only:
  script:
    - &head-only |
      head=$(git ls-remote "$CI_REPOSITORY_URL" "refs/heads/$CI_COMMIT_REF_NAME" | cut -f 1)
      if [ "$head" != "$CI_COMMIT_SHA" ]; then
        echo "$CI_COMMIT_REF_NAME has moved on to $head. Use the pipeline of that commit, or run a new pipeline." >&2
        exit 1
      fi

plan:
  extends: .stack
  stage: test
  rules:
    - if: $CI_PIPELINE_SOURCE == "merge_request_event"
  script:
    - stack validate
    - stack plan --stage prod --without-secrets --format markdown > plan.md
    - cat plan.md
  artifacts:
    when: always
    expose_as: plan
    paths: [plan.md]

preview:
  extends: .stack
  stage: deploy
  rules:
    - if: $CI_PIPELINE_SOURCE == "merge_request_event"
  resource_group: stack-pr-$CI_MERGE_REQUEST_IID
  environment:
    name: preview/$CI_MERGE_REQUEST_IID
    on_stop: stop-preview
  script:
    - stack apply --stage "pr-$CI_MERGE_REQUEST_IID" --yes
    - stack outputs --stage "pr-$CI_MERGE_REQUEST_IID" --format dotenv > .dev.vars
  artifacts:
    paths: [.dev.vars]

# GitLab starts this when the merge request closes. The branch may be gone by then, so it takes no checkout.
stop-preview:
  extends: .stack
  stage: deploy
  needs: []
  rules:
    - if: $CI_PIPELINE_SOURCE == "merge_request_event"
      when: manual
      allow_failure: true
  resource_group: stack-pr-$CI_MERGE_REQUEST_IID
  environment:
    name: preview/$CI_MERGE_REQUEST_IID
    action: stop
  variables:
    GIT_STRATEGY: none
  script:
    - stack destroy --stack chat --stage "pr-$CI_MERGE_REQUEST_IID" --yes

# Its environment has the production keys and the read token. To accept a hazard, run a pipeline with STACK_ACCEPT.
plan-production:
  extends: .stack
  stage: test
  rules: &on-the-default-branch
    - if: $CI_COMMIT_BRANCH == $CI_DEFAULT_BRANCH && $CI_PIPELINE_SOURCE != "schedule" && $CI_PIPELINE_SOURCE != "parent_pipeline"
  environment:
    name: production-plan
    action: prepare
  script:
    - *head-only
    - code=0
    - stack plan --stage prod --out prod.plan --detailed-exitcode ${STACK_ACCEPT:+"--accept=$STACK_ACCEPT"} || code=$?
    - case $code in 0) changes=no ;; 2) changes=yes ;; *) exit 1 ;; esac
    - |
      printf 'include: .gitlab/stack.yml\nvariables: {STACK_CHANGES: "%s"}\n' "$changes" > after-plan.yml
  artifacts:
    paths: [prod.plan, after-plan.yml]
    expire_in: 7 days

# GitLab picks a pipeline's jobs before any has run. So a child pipeline, picked after the plan, holds the manual job.
after-plan:
  stage: deploy
  needs: [plan-production]
  rules: *on-the-default-branch
  variables:
    STACK_PLAN_PIPELINE: $CI_PIPELINE_ID
  trigger:
    include:
      - artifact: after-plan.yml
        job: plan-production
    strategy: depend

production:
  extends: .stack
  stage: deploy
  needs:
    - pipeline: $STACK_PLAN_PIPELINE
      job: plan-production
  rules:
    - if: $CI_PIPELINE_SOURCE == "parent_pipeline" && $STACK_CHANGES == "yes"
      when: manual
  # It is taken when the job starts, not while the job waits for a person.
  resource_group: stack-prod
  environment:
    name: production
  script:
    - *head-only
    - stack apply --plan prod.plan

# A child pipeline without a job would fail.
nothing-to-apply:
  extends: .stack
  stage: deploy
  rules:
    - if: $CI_PIPELINE_SOURCE == "parent_pipeline" && $STACK_CHANGES == "no"
  variables:
    GIT_STRATEGY: none
  before_script: []
  script:
    - echo "Production is as the file declares it."

prune:
  extends: .stack
  stage: deploy
  rules:
    - if: $CI_PIPELINE_SOURCE == "schedule"
  environment:
    name: preview/prune
    action: prepare
  script:
    - stack stages prune --stack chat --match 'pr-*' --older-than 14d --yes
