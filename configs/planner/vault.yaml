name: Fetch the gold from the vault, with one hand
domain: rooms-domain.yaml
objects:
  key: [brass-key, iron-key]
initial:
  - in(hall), free_hand, locked(study), locked(vault)
  - door(hall, kitchen), door(kitchen, hall), door(hall, study), door(study, hall)
  - door(kitchen, vault), door(vault, kitchen)
  - lies(brass-key, kitchen), lies(iron-key, study), lies(gold, vault)
  - opens(brass-key, study), opens(iron-key, vault)
goal: in(hall), carrying(gold)
