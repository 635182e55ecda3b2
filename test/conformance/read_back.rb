# Reads YAML from standard input with Psych, and prints it as read_back.py would.
require "json"
require "yaml"

def described(value)
  case value
  when nil, true, false then value
  when String then value.encoding == Encoding::BINARY ? { bytes: value.unpack1("H*") } : value
  when Integer then { int: value.to_s }
  when Float then { float: value.nan? ? "nan" : [value].pack("G").unpack1("H*") }
  when Array then value.map { |item| described(item) }
  when Hash then { map: value.map { |key, item| [described(key), described(item)] } }
  else { value.class.name => value.to_s }
  end
end

puts JSON.generate(described(YAML.unsafe_load($stdin.binmode.read.force_encoding("UTF-8"))))
