"""Recursion is inlined while it takes few paths, since a real call allocates a frame."""


def traces_with_real_calls(run):
    return [trace.operations for trace in run.log.traces
            if trace.operations.starting("call_assembler")]


def test_recursion_through_one_call_is_inlined_several_levels_deep(jit):
    run = jit("""
        local function depth(n) if n == 0 then return 0 end return 1 + depth(n - 1) end
        for _ = 1, 20 do print(depth(1000)) end""")
    recursive = traces_with_real_calls(run)
    assert max(len(operations.starting("int_sub")) for operations in recursive) > 4


def test_tail_calls_on_the_way_out_of_a_recursion_are_inlined(jit):
    run = jit("""
        local function count(n, done)
          if done then return n + 1 end
          if n == 0 then return 0 end
          return count((count(n - 1)), true)
        end
        for _ = 1, 20 do print(count(1000)) end""")
    assert max(len(each.starting("call_assembler")) for each in traces_with_real_calls(run)) <= 2


def test_the_leaves_of_a_regular_recursion_are_inlined(jit):
    run = jit("""
        local function ways(n)
          if n < 2 then return 1 end
          return ways(n - 1) + ways(n - 2)
        end
        print(ways(25))""")
    whole_subtrees = [trace for trace in run.log.traces if trace.operations.starting("finish")
                      and len(trace.operations.starting("int_sub")) > 8]
    assert whole_subtrees and len(run.log.traces) < 30


def test_recursion_over_a_random_tree_gets_few_traces(jit):
    run = jit("""
        local seed = 1
        local function tree(size)
          if size == 0 then return nil end
          seed = seed * 16807 % 2147483647
          local left = seed % size
          return {tree(left), (tree(size - 1 - left))}
        end
        local function size(node)
          if not node then return 0 end
          return size(node[1]) + size(node[2]) + 1
        end
        require("jit").off()
        local root = tree(5000)
        require("jit").on()
        for _ = 1, 100 do print(size(root)) end""")
    assert 0 < len(run.log.traces) < 60


def test_recursion_whose_helper_branches_is_not_unfolded(jit):
    run = jit("""
        local total = 0
        local function tally(n)
          if total % 3 == 0 then total = total + n elseif total % 5 == 0 then total = total + 2 end
          total = total + 1
        end
        local function visit(n)
          if n == 0 then return end
          visit(n - 1) tally(n) visit(n - 1)
        end
        visit(17)
        print(total)""")
    assert run.invalidations == [] and len(run.log.traces) < 25


def test_a_walk_over_mutable_trees_has_code_for_each_kind_of_node_and_not_for_each_path(jit):
    run = jit("""
        local seed, run = 1
        local function random(n) seed = seed * 16807 % 2147483647 return seed % n + 1 end
        local kinds = {"add", "sub", "max", "min"}
        local function tree(depth)
          if depth == 0 or random(4) == 1 then return {kind = "leaf", value = random(9)} end
          return {kind = kinds[random(4)], left = tree(depth - 1), right = tree(depth - 1)}
        end
        local actions = {
          leaf = function(node) return node.value end,
          add = function(node) return run(node.left) + run(node.right) end,
          sub = function(node) return run(node.left) - run(node.right) end,
          max = function(node) return math.max(run(node.left), run(node.right)) end,
          min = function(node) return math.min(run(node.left), run(node.right)) end,
        }
        function run(node) return actions[node.kind](node) end
        local trees, sum = {}, 0
        for i = 1, 500 do trees[i] = tree(5) end
        for i = 1, N do sum = sum + run(trees[i % 500 + 1]) end
        print(sum)""")
    assert len(run.bridges) < 150
