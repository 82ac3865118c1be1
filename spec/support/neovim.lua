-- Runs each line of standard input as a call of one of these, and answers with a line of JSON.
local commands, published, client = {}, {}, nil
vim.o.hidden = true
vim.o.virtualedit = 'onemore'

local function cursor_at(mark)
  for row, line in ipairs(vim.api.nvim_buf_get_lines(0, 0, -1, true)) do
    local _, last = line:find(mark, 1, true)
    if last then return vim.api.nvim_win_set_cursor(0, { row, last }) end
  end
  error('The buffer lacks ' .. mark)
end

local function request(method, params)
  local answer = assert(vim.lsp.get_client_by_id(client).request_sync(method, params, 60000, vim.api.nvim_get_current_buf()))
  assert(not answer.err, vim.inspect(answer.err))
  return answer.result or vim.NIL
end

function commands.start(cmd)
  local function note(err, result, ...)
    published[vim.uri_to_bufnr(result.uri)] = result.version
    vim.lsp.handlers['textDocument/publishDiagnostics'](err, result, ...)
  end
  -- A request flushes only its own buffer, and a spec changes buffers faster than a person.
  local flags = { debounce_text_changes = 0 }
  client = vim.lsp.start_client({ cmd = cmd, flags = flags, handlers = { ['textDocument/publishDiagnostics'] = note } })
  assert(vim.wait(60000, function() return vim.lsp.get_client_by_id(client) ~= nil and vim.lsp.get_client_by_id(client).initialized end))
end

function commands.open(file)
  vim.api.nvim_set_current_buf(vim.fn.bufadd(file))
  vim.lsp.buf_attach_client(0, client)
end

function commands.type(text)
  vim.api.nvim_buf_set_lines(0, 0, -1, true, vim.split(text, '\n'))
end

function commands.text(file)
  return table.concat(vim.api.nvim_buf_get_lines(file and vim.fn.bufadd(file) or 0, 0, -1, true), '\n')
end

-- Each with the text that the editor underlines.
function commands.diagnostics()
  local buffer = vim.api.nvim_get_current_buf()
  vim.wait(20)
  assert(vim.wait(60000, function() return published[buffer] == vim.lsp.util.buf_versions[buffer] end), 'No diagnostics came.')
  vim.wait(20)
  return vim.tbl_map(function(one)
    local line = vim.api.nvim_buf_get_lines(0, one.lnum, one.lnum + 1, true)[1]
    return { text = line:sub(one.col + 1, one.end_col), message = one.message }
  end, vim.diagnostic.get(0))
end

-- The cursor goes to the end of `mark`.
function commands.ask(method, mark)
  cursor_at(mark)
  return request('textDocument/' .. method, vim.lsp.util.make_position_params())
end

function commands.go(mark)
  vim.lsp.util.jump_to_location(commands.ask('definition', mark), 'utf-16')
  return { vim.api.nvim_buf_get_name(0), vim.api.nvim_get_current_line():sub(vim.fn.col('.')) }
end

function commands.fix(mark, title)
  cursor_at(mark)
  local params = vim.lsp.util.make_range_params()
  params.context = { diagnostics = {} }
  for _, action in ipairs(request('textDocument/codeAction', params)) do
    if action.title:find(title, 1, true) then return vim.lsp.util.apply_workspace_edit(action.edit, 'utf-16') end
  end
  error('There is no fix ' .. title)
end

function commands.save()
  vim.cmd('silent wall')
end

for line in io.stdin:lines() do
  local call = vim.fn.json_decode(line)
  local ok, result = pcall(commands[call[1]], unpack(call, 2))
  io.stdout:write(vim.fn.json_encode({ ok, result == nil and vim.NIL or result }), '\n')
  io.stdout:flush()
end
vim.cmd('qall!')
