spec:
  inputs:
    stack-accept: { default: "", description: "Hazards to accept, with commas between" }
---
include:
  - local: .gitlab/stack-chat.yml
    inputs:
      accept: $[[ inputs.stack-accept ]]
