# A domain that problems name under 'domain'. See vault.yaml.
name: Rooms, doors and keys
actions:
  walk(from, to):
    needs: door(from, to)
    forbids: locked(to)
    takes: in(from)
    gives: in(to)
  take(thing):
    with: [room]
    needs: in(room)
    takes: lies(thing, room), free_hand
    gives: carrying(thing)
  unlock(room, key):
    with: [here]
    types: {key: key}
    needs: in(here), door(here, room), opens(key, room)
    takes: locked(room), carrying(key)
    gives: free_hand
